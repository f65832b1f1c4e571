// The ripple layer as one feed sees it: all of it, a region, or a coarser overview.
#pragma once

#include "server/feeds/feed_request.h"
#include "server/feeds/overview_fit.h"
#include "server/water/water.h"

// Zero-initialise.
struct feed_region {
    struct layer_shape shape;
    int left, top, factor; // in the pond's cells
    struct stencil stencil;
    unsigned open_sides;           // see protocol/stream/border.h
    const uint8_t *medium, *shore; // on `shape`, or NULL
    struct buffer land;            // see NOTE_LAND

    struct overview_fit last_fit;
    struct buffer cropped, dents;
    struct buffer means[2]; // of an overview with land: now, and earlier
};

// After any change to the scene.
void feed_region_update(struct feed_region *region, const struct feed_request *wanted, struct water *water);
// Has the solver start on what feed_region_read will need, and if asked, feed_region_read_before too.
void feed_region_prefetch(const struct feed_region *region, struct water *water, bool with_before);
// Each of these is valid until its next call.
const struct dent *feed_region_dents(struct feed_region *region, const struct dent *dents, int count);
struct truth feed_region_read(struct feed_region *region, struct water *water);
void feed_region_read_before(struct feed_region *region, struct water *water, struct truth *truth);
void feed_region_destroy(struct feed_region *region);
