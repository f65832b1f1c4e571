// The last pass for a wall's screen: it turns and keystones the picture, and fades it where projectors
// overlap. It also draws the calibration pattern.
#pragma once

#include "viewer/render/pass.h"

// Zero-initialise.
struct output {
    struct lazy_program program;
    GLuint name; // the screen's, as ink
};

// One byte a pixel, from the top.
void output_set_name(struct output *output, const uint8_t *ink, int width, int height);
// Into the default framebuffer. With no `picture`, it draws the pattern.
bool output_draw(struct output *output, const struct pass *pass, GLuint picture, struct error *error);
void output_destroy(struct output *output);
