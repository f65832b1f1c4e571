// A program from viewer/render/shaders. What seldom changes is compiled in, as constants, since weak GPUs pay
// even for branches that they do not take. Each variant is compiled when it is first used.
#pragma once

#include "common/gl/gl.h"

enum {
    MAX_VARIANTS = 16, // beyond which the oldest is forgotten
    MAX_CONSTANTS = 24,
};

struct constant {
    const char *name; // NULL ends a list
    int value;
    bool is_int; // in GLSL, where it is otherwise a bool
};

// Zero-initialise.
struct lazy_program {
    struct variant {
        int values[MAX_CONSTANTS];
        GLuint program;
        struct gl_uniforms *uniforms;
    } variants[MAX_VARIANTS];
    unsigned made;                 // so far
    bool mentioned[MAX_CONSTANTS]; // by its shaders: no other constant makes a new variant
};

// Puts it in use. The files and the constants' names must be the same each time. `constants` may be NULL.
// Returns 0 on failure.
GLuint lazy_program_use(struct lazy_program *lazy, const char *vertex, const char *fragment,
                        const struct constant *constants, struct error *error);
void lazy_program_destroy(struct lazy_program *lazy);
