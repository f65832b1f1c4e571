// Solid cells are level, which would make a step at the shore, and so a dashed line of light round every
// rock. This carries the water's heights on under the land, as far as the filters that draw them reach.
#pragma once

#include "protocol/predictor/layer.h"

// Zero-initialise.
struct shore_fill {
    struct buffer cells; // those to fill, from the waterline inland
    // Of the medium that the cells were found in.
    unsigned revision;
    struct layer_shape shape;
};

// For a layer that has a medium. `revision` must change whenever that does.
void shore_fill_apply(struct shore_fill *fill, const struct layer *layer, unsigned revision, float *heights);
void shore_fill_destroy(struct shore_fill *fill);
