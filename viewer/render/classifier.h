// Classifies the picture's pixels by what must be drawn there, so that each costly shader runs only where it
// is needed. With a mesh that changes at every frame, and is kept in the depth buffer. Otherwise it is found
// once for a stage, as squares that cover each class, and a frame needs no depth buffer at all.
#pragma once

#include "viewer/render/frame_context.h"

// In the order of the channels of shaders/classify/classify_pixels.frag.
enum pixel_class {
    PIXELS_OPEN,   // water with nothing near it; over the water, sky
    PIXELS_NEAR,   // water near something; over the water, what may be land
    PIXELS_LAND,   // that scenery's `land` touches
    PIXELS_PLANTS, // or its `plants`, as they sway
    PIXEL_CLASSES,
};

// Zero-initialise.
struct classifier {
    struct lazy_program classify_pixels, classify_tiles;
    struct gl_target tiles;
    float tile[2];                 // the size of one, as a share of the picture
    GLuint squares;                // a texel for each struct square
    int starts[PIXEL_CLASSES + 1]; // where each class's are among them
    unsigned stage;                // that they are for
};

struct classifier_input {
    GLuint distances, land, plants; // textures, or 0
    bool over_water;
};

// With no mesh. `scratch` has the picture's size, and is overwritten.
bool classifier_find_squares(struct classifier *classifier, const struct frame_context *frame,
                             const struct classifier_input *input, const struct gl_target *scratch,
                             struct error *error);
// With one: into the depths of the bound target.
bool classifier_fill_depths(struct classifier *classifier, const struct frame_context *frame,
                            const struct classifier_input *input, struct error *error);
// Runs the program in use, whose vertex shader includes tiles.glsl, over the pixels of a class in the bound
// target. It may draw some others too.
void classifier_draw(const struct classifier *classifier, const struct frame_context *frame, GLuint program,
                     enum pixel_class kind);
void classifier_destroy(struct classifier *classifier);
