#include "server/feeds/feed_region.h"

#include <stdlib.h>

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/model.h"

// Viewers' mipmaps of neighbouring regions agree if the regions start and end on multiples of this.
enum {
    ALIGNMENT = 8
};

// On coarse cells the plain stencil moves a short ripple up to an eighth too slowly, and so breaks rings into
// grain. These weights, fitted to the fine grid's frequencies, keep it within a fiftieth down to three cells.
// What is shorter still is damped.
static void sharpen(struct stencil *stencil, const struct stencil *fine, int factor) {
    const float fastest = 0.6F; // cells in a substep, at which it is still stable
    bool absorbs = stencil->sides[SIDE_LEFT] == EDGE_ABSORB || stencil->sides[SIDE_TOP] == EDGE_ABSORB;
    if (stencil->courant > fastest || absorbs) { // such a side would need a sponge
        return;
    }
    float square = stencil->courant * stencil->courant;
    // Long steps in time make up for a part of the lag, and the fine grid has a lag of its own.
    float lag = 1 - square - (1 - fine->courant * fine->courant) / (float)(factor * factor);
    stencil->edge = 2.0F / 3; // which is the same in all directions
    stencil->corner = 1.0F / 6;
    stencil->dispersion = (struct dispersion){.levels = 1,
                                              .own = (1 - 0.029F * lag) * square,
                                              .sharpen = 0.14F * lag * square,
                                              .viscosity = 0.003F * stencil->courant};
}

static void make_overview(struct feed_region *region, struct water *water, int format) {
    int factor = region->factor;
    region->shape = overview_shape(&water->shape);
    struct settings settings = water_settings(water);
    settings.grid[0] /= factor;
    if (settings.model == MODEL_WATER) {
        settings.grid[0] = region->shape.columns;
        settings.grid[1] = region->shape.rows;
        settings.size[0] = region->shape.columns * factor * measure_cell(&water->scene.settings);
    }
    if (settings.model == MODEL_WAVE || settings.model == MODEL_WATER) {
        model_stencil(&settings, &region->stencil, &(struct error){0});
    } else { // which count their speed in cells
        region->stencil.edge /= (float)(factor * factor);
        region->stencil.corner /= (float)(factor * factor);
        region->stencil.courant /= (float)factor;
    }
    if (settings.model == MODEL_WAVE && format > 1) {
        sharpen(&region->stencil, &water->ripple.stencil, factor);
    }
    terrain_follow(&water->overview_terrain, &water->scene, &region->shape);
    region->medium = water->overview_terrain.medium;
    region->shore = water->overview_terrain.shore;
    grid_fit(&region->coarse, region->shape.columns, region->shape.rows);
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
    region->stencil = water->ripple.stencil;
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

static const float *read_coarse(struct feed_region *region, struct water *water, float back,
                                struct grid_reading *reading) {
    ripple_shrink(&water->ripple, region->factor, back, &region->coarse);
    water->ripple.spoiled |= !grid_read(&region->coarse, reading);
    for (int i = 0; region->medium && i < region->shape.columns * region->shape.rows; i++) {
        if (region->medium[i] == MEDIUM_SOLID) {
            reading->heights[i] = 0;
        }
    }
    return reading->heights;
}

struct truth feed_region_read(struct feed_region *region, struct water *water) {
    if (region->factor > 1) {
        return (struct truth){.now = read_coarse(region, water, 0, &region->readings[0]),
                              .stride = region->shape.columns};
    }
    struct truth truth = ripple_read(&water->ripple);
    truth.now += region->top * truth.stride + region->left;
    return truth;
}

void feed_region_read_before(struct feed_region *region, struct water *water, struct truth *truth) {
    if (region->factor > 1) {
        float back = (float)water->ripple.stencil.substeps / (float)region->stencil.substeps;
        truth->before = read_coarse(region, water, back, &region->readings[1]);
    } else {
        ripple_read_before(&water->ripple, truth);
        truth->before += region->top * truth->stride + region->left;
    }
}

void feed_region_destroy(struct feed_region *region) {
    buffer_destroy(&region->land);
    buffer_destroy(&region->cropped);
    buffer_destroy(&region->dents);
    grid_destroy(&region->coarse);
    grid_reading_destroy(&region->readings[0]);
    grid_reading_destroy(&region->readings[1]);
}
