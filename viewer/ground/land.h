// The shape of the ground: obstacles as solid things that rise from the floor, and shallows.
#pragma once

#include "protocol/notes/look.h"
#include "protocol/stream/stream.h"

// Heights above the water, in spans: see shading_span.
#define LAND_BANK_HEIGHT 0.011
#define LAND_ROCK_HEIGHT 0.04

// What a stream says of it, with a byte a cell.
struct land_map {
    struct layer_shape shape;
    const uint8_t *medium; // NULL if there is no land
    const uint8_t *shore;  // NULL if none is solid
    float span;
};

// It points into the stream.
struct land_map land_find(const struct stream *stream, double span);
// A number for each cell in each plane. Freeing `heights` frees them all.
struct ground {
    float *heights;      // metres, negative under water
    float *inland;       // metres from the shore
    float *turf, *shade; // for a garden alone: how much is not stone, and what its colour is multiplied by
};

// A garden's then needs garden_build.
struct ground land_build(const struct land_map *map, const struct look *look);
