// One layer of the heightfield, as both ends of the stream hold it. The two copies stay equal bit for
// bit, so everything that changes a layer uses only IEEE 754 float32 +, -, * and /, in a fixed order.
#pragma once

#include <float.h>
#include <math.h>

#include "common/maths.h"
#include "protocol/predictor/bands.h"
#include "protocol/predictor/padded_plane.h"
#include "protocol/predictor/sines.h"
#include "protocol/predictor/stencil.h"

_Static_assert(FLT_EVAL_METHOD == 0, "the stream needs float arithmetic without excess precision");

enum layer_id {
    LAYER_RIPPLE,
    LAYER_SWELL,
    LAYER_COUNT,
};

enum {
    LAYER_MAX_SIDE = 4096
};

// The largest height that a layer can carry, in tolerances. Beyond it float32 is too coarse.
#define LAYER_MAX_TOLERANCES 500000.0

// A layer may cover any rectangle: a part of the pond, or a little more than all of it.
struct layer_shape {
    int columns, rows; // 0 x 0 is level water everywhere
    float left, top;   // the corner of the first cell, in metres from the pond's top left
    float cell;        // metres
    float unit;        // metres of height for a sample of 1
    float motion_unit; // what a snap rounds now - before to, in units
};

// What a step leaves of a height: 0 if its size is under `least`, and at most `most`.
struct height_range {
    float least, most;
};

// Zero-initialise.
struct layer {
    struct bands *bands; // or NULL; it outlasts a change of shape
    struct layer_shape shape;
    struct height_range range;
    struct stencil stencil;
    int stride;
    float *now, *before;     // in units. [y * stride + x] is valid for one cell beyond every side
    uint8_t *medium, *links; // [y * columns + x], or NULL for open water
    struct padded_plane planes[2];
    struct border_cell *border; // see border.h; NULL until it is first needed
    int border_count;
    unsigned border_sides;
    struct pyramid *pyramid; // see water_step.h; likewise
    struct sines sines;      // if there are any, they give the heights
};

// Leaves level, open water, with the stream's range, and a stencil that does nothing.
void layer_reshape(struct layer *layer, const struct layer_shape *shape);
void layer_set_stencil(struct layer *layer, const struct stencil *stencil);
// Copies `medium`, which may be NULL, and levels the solid cells.
void layer_set_medium(struct layer *layer, const uint8_t *medium);
// Sets the cells just outside one of its planes, by the rules of the sides.
void layer_fill_margin(const struct layer *layer, float *plane);
void layer_flatten(struct layer *layer);
void layer_forget_border(struct layer *layer);
// Writes rows x columns heights in metres.
void layer_heights(const struct layer *layer, float *out);
void layer_destroy(struct layer *layer);

static inline size_t layer_cells(const struct layer *layer) {
    return (size_t)layer->shape.columns * layer->shape.rows;
}

static inline bool layer_same_grid(const struct layer_shape *a, const struct layer_shape *b) {
    return a->columns == b->columns && a->rows == b->rows && a->cell == b->cell;
}

static inline bool layer_same_place(const struct layer_shape *a, const struct layer_shape *b) {
    return layer_same_grid(a, b) && a->left == b->left && a->top == b->top;
}

// Tiny values would turn subnormal, which is slow, and a wrong stencil must not reach infinity.
static inline float layer_tame(float value, struct height_range range) {
    float size = fabsf(value);
    return ((size >= range.least) & (size < 0x1p30F)) ? value : 0;
}

// Only the `cpu` solver's layer has one. Steps ask, so that viewers are spared the work.
static inline bool layer_has_limit(const struct layer *layer) {
    return layer->range.most < INFINITY;
}

static inline float layer_limit(float value, struct height_range range) {
    return clampf(value, -range.most, range.most);
}

void layer_shape_write(const struct layer_shape *shape, struct buffer *out);
struct layer_shape layer_shape_read(struct reader *in);

// The server's own heights for a layer's cells, in metres, now and one substep earlier.
struct truth {
    const float *now, *before;
    int stride;
};
