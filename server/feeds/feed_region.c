#include "server/feeds/feed_region.h"

#include <stdlib.h>

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/model.h"

// Viewers' mipmaps of neighbouring regions agree if the regions start and end on multiples of this.
enum {
    ALIGNMENT = 8
};

// The model's usual step on the overview's cells.
static struct stencil usual_stencil(const struct feed_region *region, const struct water *water) {
    int factor = region->factor;
    struct stencil stencil = water->stencil;
    struct settings settings = water_settings(water);
    settings.grid[0] /= factor;
    if (settings.model == MODEL_WATER) {
        settings.grid[0] = region->shape.columns;
        settings.grid[1] = region->shape.rows;
        settings.size[0] = region->shape.columns * factor * measure_cell(&water->scene.settings);
    }
    if (settings.model == MODEL_WAVE || settings.model == MODEL_WATER) {
        return model_stencil(&settings, &stencil, &(struct error){0}) ? stencil : water->stencil;
    }
    // The others count their speed in cells.
    stencil.edge /= (float)(factor * factor);
    stencil.corner /= (float)(factor * factor);
    stencil.courant /= (float)factor;
    return stencil;
}

static void make_overview(struct feed_region *region, struct water *water, int format) {
    region->shape = overview_shape(&water->shape);
    region->stencil = usual_stencil(region, water);
    if (format > 1) {
        overview_fit(&region->last_fit, &region->stencil, &region->shape, &water->stencil, &water->shape);
    }
    terrain_follow(&water->overview_terrain, &water->scene, &region->shape);
    region->medium = water->overview_terrain.medium;
    region->shore = water->overview_terrain.shore;
}

// Returns the number of cells along one axis, and sets the first.
static int cut(struct feed_region *region, const struct feed_request *request, int axis, int cells,
               int *first) {
    *first = request->parts[axis] * cells / REGION_PARTS / (2 * ALIGNMENT) * (2 * ALIGNMENT);
    int end = (request->parts[axis + 2] * cells + REGION_PARTS - 1) / REGION_PARTS;
    end = min_int((end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT, cells);
    for (int far = 0; far < 2 && end - *first < cells; far++) {
        int side = 2 * axis + far;
        if ((far ? end < cells : *first > 0) || region->stencil.sides[side] == EDGE_WRAP) {
            region->open_sides |= 1U << side;
            region->stencil.sides[side] = EDGE_REFLECT;
            region->stencil.dispersion.sponge_widths[side] = 0;
        }
    }
    return end - *first;
}

// Land shades and is mirrored in water far from it, so a region's viewers are given all of it.
static void crop_land(struct feed_region *region, const struct water *water) {
    struct layer_shape whole = water->shape;
    size_t cells = (size_t)whole.columns * whole.rows;
    whole.unit = whole.motion_unit = 1;
    layer_shape_write(&whole, &region->land);
    buffer_append(&region->land, region->medium, cells);
    buffer_append(&region->land, region->shore, region->shore ? cells : 0);
    region->cropped.size = 0;
    for (int y = 0; y < region->shape.rows; y++) {
        buffer_append(&region->cropped, region->medium + (region->top + y) * whole.columns + region->left,
                      region->shape.columns);
    }
    region->medium = region->cropped.data;
    region->shore = NULL;
}

void feed_region_update(struct feed_region *region, const struct feed_request *wanted, struct water *water) {
    const struct feed_request whole = feed_request_whole(wanted->format);
    const struct feed_request *request =
        feed_request_widens(wanted, &water->scene.settings) ? &whole : wanted;
    region->factor = wanted->overview ? overview_factor(water->shape.columns, water->shape.rows) : 1;
    region->stencil = water->stencil;
    region->medium = water->terrain.medium;
    region->shore = water->terrain.shore;
    region->land.size = 0;
    region->open_sides = 0;
    region->shape = water->shape;
    region->shape.columns = cut(region, request, 0, water->shape.columns, &region->left);
    region->shape.rows = cut(region, request, 1, water->shape.rows, &region->top);
    region->shape.left = (float)region->left * region->shape.cell;
    region->shape.top = (float)region->top * region->shape.cell;
    if (region->factor > 1) {
        make_overview(region, water, wanted->format);
    } else if (region->open_sides && region->medium) {
        crop_land(region, water);
    }
}

const struct dent *feed_region_dents(struct feed_region *region, const struct dent *dents, int count) {
    region->dents.size = 0;
    struct dent *seen = (struct dent *)buffer_extend(&region->dents, count * sizeof *dents);
    float factor = (float)region->factor;
    for (int i = 0; i < count; i++) {
        seen[i] = dents[i];
        seen[i].x = (dents[i].x - (float)region->left) / factor;
        seen[i].y = (dents[i].y - (float)region->top) / factor;
        if (factor > 1) {
            // Taking means widens a dent by about this much, and keeps its volume.
            seen[i].length /= factor;
            seen[i].radius = hypotf(dents[i].radius / factor, 0.85F);
            seen[i].depth *= powf(dents[i].radius / factor / seen[i].radius, dents[i].length > 0 ? 1 : 2);
        }
    }
    return seen;
}

static struct sampling sampling_of(const struct feed_region *region, const struct water *water,
                                   bool is_earlier) {
    float substep = (float)water->stencil.substeps / (float)region->stencil.substeps;
    return (struct sampling){.factor = region->factor, .back = is_earlier ? substep : 0};
}

void feed_region_prefetch(const struct feed_region *region, struct water *water, bool with_before) {
    struct solver *solver = water->solver;
    solver->prefetch(solver, sampling_of(region, water, false));
    if (with_before) {
        solver->prefetch(solver, sampling_of(region, water, true));
    }
}

// A solid cell of an overview may have some of the pond's water in it.
static const float *level_land(const struct feed_region *region, const float *means, struct buffer *out) {
    const int count = region->shape.columns * region->shape.rows;
    const uint8_t *medium = region->medium;
    out->size = 0;
    float *heights = (float *)buffer_extend(out, count * sizeof *heights);
    for (int i = 0; i < count; i++) {
        heights[i] = medium[i] == MEDIUM_SOLID ? 0 : means[i];
    }
    return heights;
}

static struct truth read_level(struct feed_region *region, struct water *water, bool is_earlier) {
    struct truth truth = water->solver->read(water->solver, sampling_of(region, water, is_earlier));
    if (region->factor == 1) {
        truth.now += region->top * truth.stride + region->left;
    } else if (region->medium) {
        truth.now = level_land(region, truth.now, &region->means[is_earlier]);
    }
    return truth;
}

struct truth feed_region_read(struct feed_region *region, struct water *water) {
    return read_level(region, water, false);
}

void feed_region_read_before(struct feed_region *region, struct water *water, struct truth *truth) {
    truth->before = read_level(region, water, true).now;
}

void feed_region_destroy(struct feed_region *region) {
    buffer_destroy(&region->land);
    buffer_destroy(&region->cropped);
    buffer_destroy(&region->dents);
    buffer_destroy(&region->means[0]);
    buffer_destroy(&region->means[1]);
}
