// The height maps and the plants that a view gives the renderer, made from what the stream holds.
#pragma once

#include "viewer/render/frame_context.h"
#include "viewer/view/surface.h"

// Zero-initialise. struct frame_context says what each is.
struct maps {
    struct height_map surface, swell, broad, land, turf, canopy;
    struct height_detail detail; // of `surface`
    struct buffer plants;
};

// `has_changed` says whether the surface has been composed again since the last call.
void maps_upload_water(struct maps *maps, struct surface *surface, const struct frame_context *frame,
                       bool has_changed);
void maps_build_land(struct maps *maps, const struct stream *stream, const struct frame_context *frame);
// Whether that plants trees.
bool maps_have_trees(const struct shading *shading);
void maps_destroy(struct maps *maps);
