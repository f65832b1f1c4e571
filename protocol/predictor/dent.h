// A dent lowers the water at both time levels, so the water starts at rest. The stream describes dents
// by their few numbers, which costs far less than correcting the cells that they move.
#pragma once

#include "protocol/predictor/layer.h"

enum {
    DENT_MAX_PER_SECTION = 1024
};

// Lengths are in cells, from the corner of the layer's first cell.
struct dent {
    float x, y;
    float radius;
    float depth; // metres; negative raises the water
    // With a length, a trench from (x, y) along this unit vector. Its ends fade so that trenches laid
    // end to end add up to one even trench.
    float along_x, along_y, length;
};

// The cells outside of which a dent does nothing. `right` and `bottom` are exclusive.
struct dent_box {
    int left, top, right, bottom;
};

struct dent_box dent_box(const struct dent *dent, int columns, int rows);
void dent_apply(const struct dent *dent, struct layer *layer);
void dent_write(const struct dent *dent, struct buffer *out);
struct dent dent_read(struct reader *in);
