// The last pass for a wall's screen, or for a dimmed picture: it turns, keystones and masks the picture, and
// blends it where projectors overlap. It also draws the calibration pattern.
#pragma once

#include "viewer/render/frame_context.h"

// Zero-initialise.
struct output {
    struct lazy_program program, make_mask;
    struct gl_target mask; // over the screen's picture
    // The screen's box, and then those of the screens that overlap it, from the wall's top left.
    float boxes[1 + WALL_MAX_OVERLAPS][4];
    int box_count, deepest_overlap;
    unsigned stage; // that all of those are for
    GLuint name;    // the screen's, as ink
    // The owner may set these: a texture to lay over the picture, with colours that are multiplied by their
    // alpha, and its left, top, right and bottom there, from 0 to 1.
    GLuint overlay;
    double overlay_box[4];
};

// One byte a pixel, from the top.
void output_set_name(struct output *output, const uint8_t *ink, int width, int height);
// With no `picture`, it draws the pattern.
bool output_draw(struct output *output, const struct frame_context *frame, GLuint picture,
                 const struct gl_target *destination, struct error *error);
void output_destroy(struct output *output);
