#include "tests/drivers/hooks.h"

#include <stdlib.h>

#include "common/clock.h"

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
bool __real_gl_load(gl_function (*find)(const char *name), bool es);
bool __wrap_gl_load(gl_function (*find)(const char *name), bool es);
GLuint __real_gl_program(const struct gl_program_spec *spec, struct error *error);
GLuint __wrap_gl_program(const struct gl_program_spec *spec, struct error *error);

bool __wrap_gl_load(gl_function (*find)(const char *name), bool es) {
    if (!__real_gl_load(find, es)) {
        return false;
    }
    const char *strict = getenv("MILLPOND_STRICT");
    if (strict) {
        strict_install(strict);
    }
    const char *probe = getenv("MILLPOND_PROBE");
    if (probe) {
        probe_install(probe, find);
    }
    return true;
}

GLuint __wrap_gl_program(const struct gl_program_spec *spec, struct error *error) {
    double start = probe_begin();
    GLuint program = __real_gl_program(spec, error);
    probe_note_program(program, spec, clock_now() - start);
    return program;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
