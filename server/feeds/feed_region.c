#include "server/feeds/feed_region.h"

#include <stdlib.h>

#include "common/maths.h"
#include "protocol/scene/model.h"

// Viewers' mipmaps of neighbouring regions agree if the regions start and end on multiples of this.
enum {
    ALIGNMENT = 8
};

static void focus_overview(struct lens *lens, const struct water *water) {
    int factor = lens->factor;
    lens->shape = (struct layer_shape){(water->shape.columns + factor - 1) / factor,
                                       (water->shape.rows + factor - 1) / factor,
                                       .cell = water->shape.cell * (float)factor};
    struct settings settings = water->scene.settings;
    settings.grid[0] /= factor;
    if (settings.model == MODEL_WAVE) {
        model_stencil(&settings, &lens->stencil, &(struct error){0});
    } else { // which count their speed in cells
        lens->stencil.edge /= (float)(factor * factor);
        lens->stencil.corner /= (float)(factor * factor);
        lens->stencil.courant /= (float)factor;
    }
    terrain_follow(&lens->coarse_terrain, &water->scene, &lens->shape);
    lens->medium = lens->coarse_terrain.medium;
    lens->shore = lens->coarse_terrain.shore;
    grid_fit(&lens->coarse, lens->shape.columns, lens->shape.rows);
}

// Returns the number of cells along one axis, and sets the first.
static int cut(struct lens *lens, const struct framing *framing, int axis, int cells, int *first) {
    *first = framing->parts[axis] * cells / FRAMING_PARTS / (2 * ALIGNMENT) * (2 * ALIGNMENT);
    int end = (framing->parts[axis + 2] * cells + FRAMING_PARTS - 1) / FRAMING_PARTS;
    end = min_int((end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT, cells);
    for (int far = 0; far < 2 && end - *first < cells; far++) {
        int side = 2 * axis + far;
        if ((far ? end < cells : *first > 0) || lens->stencil.sides[side] == EDGE_WRAP) {
            lens->open_sides |= 1U << side;
            lens->stencil.sides[side] = EDGE_REFLECT;
        }
    }
    return end - *first;
}

// Land shades and is mirrored in water far from it, so a region's viewers are given all of it.
static void crop_land(struct lens *lens, const struct water *water) {
    struct layer_shape whole = water->shape;
    size_t cells = (size_t)whole.columns * whole.rows;
    whole.unit = whole.motion_unit = 1;
    layer_shape_write(&whole, &lens->land);
    buffer_append(&lens->land, lens->medium, cells);
    buffer_append(&lens->land, lens->shore, lens->shore ? cells : 0);
    lens->cropped.size = 0;
    for (int y = 0; y < lens->shape.rows; y++) {
        buffer_append(&lens->cropped, lens->medium + (lens->top + y) * whole.columns + lens->left,
                      lens->shape.columns);
    }
    lens->medium = lens->cropped.data;
    lens->shore = NULL;
}

void lens_focus(struct lens *lens, const struct framing *framing, const struct water *water) {
    lens->factor = framing->overview ? framing_factor(water->shape.columns, water->shape.rows) : 1;
    lens->stencil = water->ripple.stencil;
    lens->medium = water->terrain.medium;
    lens->shore = water->terrain.shore;
    lens->land.size = 0;
    lens->open_sides = 0;
    lens->shape = water->shape;
    lens->shape.columns = cut(lens, framing, 0, water->shape.columns, &lens->left);
    lens->shape.rows = cut(lens, framing, 1, water->shape.rows, &lens->top);
    lens->shape.left = (float)lens->left * lens->shape.cell;
    lens->shape.top = (float)lens->top * lens->shape.cell;
    if (lens->factor > 1) {
        focus_overview(lens, water);
    } else if (lens->open_sides && lens->medium) {
        crop_land(lens, water);
    }
}

const struct dent *lens_dents(struct lens *lens, const struct dent *dents, int count) {
    lens->dents.size = 0;
    struct dent *seen = (struct dent *)buffer_extend(&lens->dents, count * sizeof *dents);
    float factor = (float)lens->factor;
    for (int i = 0; i < count; i++) {
        seen[i] = dents[i];
        seen[i].x = (dents[i].x - (float)lens->left) / factor;
        seen[i].y = (dents[i].y - (float)lens->top) / factor;
        if (factor > 1) {
            // Taking means widens a dent by about this much, and keeps its volume.
            seen[i].length /= factor;
            seen[i].radius = hypotf(dents[i].radius / factor, 0.85F);
            seen[i].depth *= powf(dents[i].radius / factor / seen[i].radius, dents[i].length > 0 ? 1 : 2);
        }
    }
    return seen;
}

static const float *read_coarse(struct lens *lens, struct water *water, float back,
                                struct grid_reading *reading) {
    ripple_shrink(&water->ripple, lens->factor, back, &lens->coarse);
    water->ripple.spoiled |= !grid_read(&lens->coarse, reading);
    for (int i = 0; lens->medium && i < lens->shape.columns * lens->shape.rows; i++) {
        reading->heights[i] *= lens->medium[i] != MEDIUM_SOLID;
    }
    return reading->heights;
}

struct truth lens_read(struct lens *lens, struct water *water) {
    if (lens->factor > 1) {
        return (struct truth){.now = read_coarse(lens, water, 0, &lens->readings[0]),
                              .stride = lens->shape.columns};
    }
    struct truth truth = ripple_read(&water->ripple);
    truth.now += lens->top * truth.stride + lens->left;
    return truth;
}

void lens_read_before(struct lens *lens, struct water *water, struct truth *truth) {
    if (lens->factor > 1) {
        float back = (float)water->ripple.stencil.substeps / (float)lens->stencil.substeps;
        truth->before = read_coarse(lens, water, back, &lens->readings[1]);
    } else {
        ripple_read_before(&water->ripple, truth);
        truth->before += lens->top * truth->stride + lens->left;
    }
}

void lens_destroy(struct lens *lens) {
    buffer_destroy(&lens->land);
    buffer_destroy(&lens->cropped);
    buffer_destroy(&lens->dents);
    terrain_destroy(&lens->coarse_terrain);
    grid_destroy(&lens->coarse);
    grid_reading_destroy(&lens->readings[0]);
    grid_reading_destroy(&lens->readings[1]);
}
