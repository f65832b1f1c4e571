// The bump map, floor, stone, sky and grass. Our own shaders draw them, once for each look that needs new
// ones.
#pragma once

#include "viewer/render/user_pictures.h"

enum material {
    MATERIAL_PLASMA,
    MATERIAL_FLOOR,
    MATERIAL_STONE,
    MATERIAL_SKY,
    MATERIAL_GRASS,
    MATERIAL_COUNT,
};

// What a material is drawn from.
struct recipe {
    double width, height; // 0 if it is not needed
    int kind;
    double form[4];  // whatever else shapes it
    double light[7]; // and whatever of that may change gradually
};

// Zero-initialise.
struct materials {
    struct made_material {
        struct gl_target target;
        struct gl_target draft; // stands in until all the targets are whole
        int rows_left;          // of the target
        struct lazy_program program;
        struct recipe recipe;
        struct sweep sweep;
        unsigned revision; // rises when it changes, but for a sweep
    } made[MATERIAL_COUNT];
    bool has_drafts;
    struct user_pictures pictures;
};

// Draws whatever the style needs and lacks, or with the frame's `may_draft`, a draft of that and a little
// more at each call. It changes the target and the program in use.
bool materials_prepare(struct materials *materials, const struct frame_context *frame, struct error *error);
bool materials_are_catching_up(const struct materials *materials);
void materials_bind(const struct materials *materials, const struct frame_context *frame, GLuint program);
// After that. The bump map has far more texels than its waves need, so the nearest will do, and with no GPU
// it takes a third of the time.
void materials_unfilter_bumps(const struct materials *materials);
void materials_destroy(struct materials *materials);
