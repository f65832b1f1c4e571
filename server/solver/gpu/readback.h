// Brings a grid's heights from the GPU. They go through a pixel buffer, with a fence after it, so the wait is
// for this copy alone, and can be put off until the heights are needed.
#pragma once

#include "server/solver/gpu/grid.h"

// Zero-initialise.
struct readback {
    GLuint buffer;
    size_t buffer_size;
    GLsync fence;     // from its beginning until it is finished or dropped
    struct grid grid; // as it was at the beginning; its texture is not used after that
};

void readback_begin(struct readback *readback, const struct grid *grid);
// Waits, and writes the heights row by row. Returns false, and gives level water, if one is not finite.
bool readback_finish(struct readback *readback, float *heights);
// Gives up one that has begun, if any has.
void readback_drop(struct readback *readback);
void readback_destroy(struct readback *readback);
