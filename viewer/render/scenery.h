// What stands over the water and never moves, drawn once and kept: a garden's plants and, from the top, the
// land.
#pragma once

#include "viewer/render/materials.h"

// Zero-initialise.
struct scenery {
    struct gl_target picture; // like the canvas, with its colours multiplied by its alpha
    struct lazy_program land, plants, overlay;
    unsigned stage; // that it was drawn for
};

bool scenery_is_needed(const struct pass *pass);
// Draws it again if need be. It changes the target and the program in use.
bool scenery_update(struct scenery *scenery, const struct pass *pass, const struct materials *materials,
                    const struct gl_target *canvas, struct error *error);
// Over the present target.
bool scenery_draw(struct scenery *scenery, const struct pass *pass, struct error *error);
void scenery_destroy(struct scenery *scenery);
