// The bump map, floor, stone, sky and grass. Our own shaders draw them, once for each look that needs new
// ones.
#pragma once

#include "viewer/render/pass.h"

enum material {
    MATERIAL_PLASMA,
    MATERIAL_FLOOR,
    MATERIAL_STONE,
    MATERIAL_SKY,
    MATERIAL_GRASS,
    MATERIAL_COUNT,
};

// Zero-initialise.
struct materials {
    struct {
        struct gl_target target;
        struct lazy_program program;
        double recipe[8]; // what it was drawn from
    } made[MATERIAL_COUNT];
    struct user_picture {
        GLuint texture;
        uint32_t id;
        int width, height;
    } pictures[PICTURE_COUNT];
};

// `rgba` is overwritten. It is used until the look names no picture there.
void materials_set_picture(struct materials *materials, enum picture_slot slot, uint32_t id, uint8_t *rgba,
                           int width, int height);
// NULL if the scene has none in that slot, or it has not come yet.
const struct user_picture *materials_picture(const struct materials *materials, const struct pass *pass,
                                             enum picture_slot slot);
// Draws whatever the style needs and lacks. It changes the target and the program in use.
bool materials_prepare(struct materials *materials, const struct pass *pass, struct error *error);
void materials_bind(const struct materials *materials, const struct pass *pass, GLuint program);
void materials_destroy(struct materials *materials);
