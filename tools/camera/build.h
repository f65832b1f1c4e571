// Learns how large one person looks in each part of the picture, and whether the camera sees them from the
// side.
#pragma once

#include <stdbool.h>

#include "tools/camera/cells.h"

enum {
    BUILD_SAMPLES = 256, // the latest
    SAMPLES_EACH = 10,   // of one person, so that a child or a cleaning robot does not set the size for all
};

enum camera_view {
    VIEW_AUTO,
    VIEW_ABOVE,
    VIEW_SIDE,
};

// In cells.
struct figure {
    float width, height, area;
    float bottom; // the row of its lowest
};

// Zero-initialise, and set `view`.
struct build {
    enum camera_view view;
    bool seems_from_side;
    struct figure samples[BUILD_SAMPLES];
    int count, next;
    struct figure usual[MAX_CELLS_A_SIDE]; // by its bottom
};

// Of someone who walks alone, and is wholly in view.
void build_add(struct build *build, struct figure figure);
// Of a person whose lowest cell is in this row. Its area is 0 until some have been seen.
struct figure build_at(const struct build *build, int bottom);
// Whether it has seen enough to tell two people from one large one.
bool build_is_sure(const struct build *build);
bool build_is_from_side(const struct build *build);
