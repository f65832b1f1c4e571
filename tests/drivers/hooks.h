// Each replaces some of the loader's GL functions with its own, just after they are loaded.
#pragma once

#include "common/gl/gl.h"

// MILLPOND_PROBE=FILE: writes a line of JSON there for each program, draw, copy and message of the driver.
void probe_install(const char *path, gl_function (*find)(const char *name));
// Returns the time. Messages from here to the next program or draw are about that.
double probe_begin(void);
void probe_note_program(GLuint program, const struct gl_program_spec *spec, double seconds);

// MILLPOND_STRICT=FILE: plays a driver that takes the liberties that OpenGL allows. FILE is GLSL, which is
// put before every shader.
// MILLPOND_SLOPPINESS is two numbers, for its `uniform vec2 sloppiness`. Without that, it takes none.
void strict_install(const char *path);
