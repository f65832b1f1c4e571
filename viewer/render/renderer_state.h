// What the passes of a frame share, and keep for the next.
#pragma once

#include "viewer/render/baked_floor.h"
#include "viewer/render/bodies.h"
#include "viewer/render/classifier.h"
#include "viewer/render/output.h"
#include "viewer/render/scenery.h"

// Zero-initialise.
struct renderer {
    struct materials materials;
    struct caustics caustics;
    struct bodies bodies;
    struct scenery scenery;
    struct baked_floor baked_floor;
    struct classifier classifier;
    struct output output;
    struct lazy_program water[STYLE_COUNT], baked_water, baked_fish, distance, overlay, swaying, marks, land,
        backdrop, stretch;
    struct gl_target canvas;      // the picture, where it has yet to be scaled, dimmed or fitted to a wall
    struct gl_target small_water; // see frame_enlarges_water
    struct gl_target distances;   // see shaders/shared/position.glsl
    // During a frame. The picture is drawn on the canvas, or else straight on the destination.
    const struct gl_target *picture, *destination;
};

static inline struct classifier_input renderer_classifier_input(const struct renderer *renderer) {
    return (struct classifier_input){.distances = renderer->distances.texture,
                                     .land = renderer->scenery.land.texture,
                                     .plants = renderer->scenery.plants.texture};
}
