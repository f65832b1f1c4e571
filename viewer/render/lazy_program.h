// A program from viewer/render/shaders. What seldom changes is compiled in, as constants, since weak GPUs pay
// even for branches that they do not take. Each variant is compiled when it is first used.
#pragma once

#include "common/gl/gl.h"

enum {
    MAX_VARIANTS = 16 // beyond which the oldest is forgotten
};

struct constant {
    const char *name; // NULL ends a list
    bool value;
};

// Zero-initialise.
struct lazy_program {
    struct variant {
        unsigned values; // a bit for each constant
        GLuint program;
    } variants[MAX_VARIANTS];
    unsigned made;      // so far
    unsigned mentioned; // a bit for each constant that its shaders name: no other makes a new variant
};

// The files and the constants' names must be the same each time. Returns 0 on failure.
GLuint lazy_program_get(struct lazy_program *lazy, const char *vertex, const char *fragment,
                        const struct constant *constants, struct error *error);
void lazy_program_destroy(struct lazy_program *lazy);
