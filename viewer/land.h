// The shape of the ground: obstacles as solid things that rise from the floor, and shallows.
#pragma once

#include "protocol/look.h"
#include "protocol/stream.h"

// Heights above the water, in lengths of the pond.
#define LAND_BANK_HEIGHT 0.011
#define LAND_ROCK_HEIGHT 0.04

// For each ripple cell of a stream that has a medium: the ground's height, negative under water, and its
// distance inland from the shore, both in metres.
void land_build(const struct stream *stream, const struct look *look, float *heights, float *inland);
