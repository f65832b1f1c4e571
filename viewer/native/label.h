// A small panel of text over the native viewer's picture.
#pragma once

#include "common/gl/gl.h"

// Zero-initialise.
struct label {
    GLuint program, texture;
    int width, height; // pixels
    char *text;        // what the texture shows,
    int line_height;   // and how large
};

struct ink {
    int width, height;
    uint8_t *pixels; // a byte each; the caller frees them
};

struct ink label_typeset(const char *text, int line_height);

bool label_init(struct label *label, struct error *error);
// Draws lines of text, in which one tab a line starts a second column. `anchor` places the panel:
// (0, 0) is the window's top left and (1, 1) its bottom right.
void label_draw(struct label *label, const char *text, const float anchor[2], int window_width,
                int window_height);
void label_destroy(struct label *label);
