// The ripple layer as one feed sees it: all of it, a region, or a coarser overview.
#pragma once

#include "server/feeds/feed_request.h"
#include "server/water/water.h"

// Zero-initialise.
struct lens {
    struct layer_shape shape;
    int left, top, factor; // in the pond's cells
    struct stencil stencil;
    unsigned open_sides;           // see protocol/stream/border.h
    const uint8_t *medium, *shore; // on `shape`, or NULL
    struct buffer land;            // see NOTE_LAND

    struct buffer cropped, dents;
    struct terrain coarse_terrain;
    struct grid coarse;
    struct grid_reading readings[2];
};

// After any change to the scene.
void lens_focus(struct lens *lens, const struct framing *framing, const struct water *water);
// Each of these is valid until its next call.
const struct dent *lens_dents(struct lens *lens, const struct dent *dents, int count);
struct truth lens_read(struct lens *lens, struct water *water);
void lens_read_before(struct lens *lens, struct water *water, struct truth *truth);
void lens_destroy(struct lens *lens);
