// A small panel of text over the native viewer's picture.
#pragma once

#include "viewer/render/lazy_program.h"

// Zero-initialise.
struct label {
    struct lazy_program program;
    GLuint texture;
    int width, height; // pixels
    char *text;        // what the texture shows,
    int line_height;   // and how large
};

struct ink {
    int width, height;
    uint8_t *pixels; // a byte each; the caller frees them
};

struct ink label_typeset(const char *text, int line_height);

// Draws lines of text, in which one tab a line starts a second column. `anchor` places the panel:
// (0, 0) is the top left of `destination`, which must be bound, and (1, 1) its bottom right.
bool label_draw(struct label *label, const char *text, const float anchor[2],
                const struct gl_target *destination, struct error *error);
void label_destroy(struct label *label);
