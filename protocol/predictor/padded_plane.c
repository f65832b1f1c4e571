#include "protocol/predictor/padded_plane.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

struct padded_plane padded_plane_make(int columns, int rows) {
    int stride = (columns + 2 + CACHE_LINE_FLOATS - 1) / CACHE_LINE_FLOATS * CACHE_LINE_FLOATS;
    float *storage = mem_alloc((size_t)stride * (rows + 2) + CACHE_LINE_FLOATS, sizeof *storage);
    int to_next_line = CACHE_LINE_FLOATS - (int)((uintptr_t)storage / sizeof *storage % CACHE_LINE_FLOATS);
    return (struct padded_plane){storage + to_next_line + stride, stride, storage};
}

void padded_plane_clear(const struct padded_plane *plane, int rows) {
    memset(plane->cells - plane->stride - 1, 0, sizeof(float) * plane->stride * (rows + 2));
}

void padded_plane_destroy(struct padded_plane *plane) {
    free(plane->storage);
    *plane = (struct padded_plane){0};
}
