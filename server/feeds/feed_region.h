// The ripple layer as one feed sees it: all of it, a region, or a coarser overview.
#pragma once

#include "server/feeds/feed_request.h"
#include "server/water/water.h"

// Zero-initialise.
struct feed_region {
    struct layer_shape shape;
    int left, top, factor; // in the pond's cells
    struct stencil stencil;
    unsigned open_sides;           // see protocol/stream/border.h
    const uint8_t *medium, *shore; // on `shape`, or NULL
    struct buffer land;            // see NOTE_LAND

    struct buffer cropped, dents;
    struct grid coarse;
    struct grid_reading readings[2];
};

// After any change to the scene.
void feed_region_update(struct feed_region *region, const struct feed_request *wanted, struct water *water);
// Each of these is valid until its next call.
const struct dent *feed_region_dents(struct feed_region *region, const struct dent *dents, int count);
struct truth feed_region_read(struct feed_region *region, struct water *water);
void feed_region_read_before(struct feed_region *region, struct water *water, struct truth *truth);
void feed_region_destroy(struct feed_region *region);
