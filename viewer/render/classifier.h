// Sorts the canvas's pixels by what must be drawn there, so that each costly shader runs only where it is
// needed. The result is kept twice: for each pixel in the depth buffer, and for each tile in a texture.
// Passes draw only the tiles that they need, since not every GPU tests depth before it shades.
#pragma once

#include "viewer/render/frame_context.h"

// Those that a pass is for.
enum selection {
    SELECT_OPEN,   // water with nothing near it; over the water, sky
    SELECT_NEAR,   // water near something; over the water, what may be land
    SELECT_FRONT,  // that scenery's `front` touches
    SELECT_BEHIND, // or its `behind`
    SELECT_ALL,
};

// Zero-initialise.
struct classifier {
    struct lazy_program sort, gather;
    struct gl_target tiles;
    bool has_tiles; // which are not worth making for a single frame
    unsigned stage;
};

struct classifier_input {
    const struct gl_target *canvas;  // with a depth buffer; its colours are overwritten
    GLuint distances, front, behind; // textures: the last two may be 0
    bool over_water;
};

// Leaves the canvas bound. Without a mesh, one sorting lasts for a whole stage.
bool classifier_update(struct classifier *classifier, const struct frame_context *frame,
                       const struct classifier_input *input, struct error *error);
// Runs the program in use, whose vertex shader is tiles.vert, over these pixels of the canvas.
void classifier_fill(const struct classifier *classifier, GLuint program, const struct gl_target *canvas,
                     enum selection selection);
void classifier_destroy(struct classifier *classifier);
