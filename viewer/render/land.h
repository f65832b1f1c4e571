// The shape of the ground: obstacles as solid things that rise from the floor, and shallows.
#pragma once

#include "protocol/notes/look.h"
#include "protocol/stream/stream.h"

// Heights above the water, in lengths of the pond.
#define LAND_BANK_HEIGHT 0.011
#define LAND_ROCK_HEIGHT 0.04

// What a stream says of it, with a byte a cell.
struct land_map {
    struct layer_shape shape;
    const uint8_t *medium; // NULL if there is no land
    const uint8_t *shore;  // NULL if none is solid
    float length;          // of the pond
};

// It points into the stream.
struct land_map land_find(const struct stream *stream);
// For each cell: the ground's height, negative under water, and its distance inland from the shore, in
// metres.
void land_build(const struct land_map *map, const struct look *look, float *heights, float *inland);
