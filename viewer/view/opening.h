// A page's first pictures have only the water and the land, so that they come soon. The koi, what floats and
// the plants join in turn, a few pictures apart: their shaders take as long to compile as all the rest.
#pragma once

#include "viewer/render/poses.h"

// How many pictures each comes before the plants.
enum {
    OPENING_PICTURES = 12,
    OPENING_FISH = 8,
    OPENING_FLOATERS = 4,
};

// `left` is how many pictures are still to be drawn before the plants.
static inline void opening_leave_out(int left, struct poses *poses, struct buffer *plants) {
    for (int list = 0; list < POSE_LISTS; list++) {
        if (left > (list == POSES_FISH ? OPENING_FISH : OPENING_FLOATERS)) {
            poses->lists[list].size = 0;
        }
    }
    if (left) {
        plants->size = 0;
    }
}
