// What obstacles make of some cells. They only ever raise the shore and lower the speed, so their order does
// not matter.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/outlines/box.h"

// Each plane has a byte for each cell of the box.
struct patch {
    struct box box;
    uint8_t *medium; // see stencil.h
    uint8_t *shore;  // see NOTE_SHORE; NULL if nothing is solid
};

// `inside` is from outline_measure for `part`, which lies within the patch.
void patch_add_outline(struct patch *patch, const struct obstacle *obstacle, struct box part,
                       const float *inside);
// Likewise `part` lies within it.
void patch_add(struct patch *patch, const struct patch *part);
