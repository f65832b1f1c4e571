#include "server/solver/gpu/readback.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define WAIT_NANOSECONDS 100000000 // between looks at whether the context is lost

void readback_begin(struct readback *readback, const struct grid *grid) {
    const struct gl_target *target = &grid->target;
    size_t size = 4 * sizeof(float) * target->width * target->height;
    readback_drop(readback);
    readback->grid = *grid;
    if (!readback->buffer) {
        glGenBuffers(1, &readback->buffer);
    }
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    if (size != readback->buffer_size) {
        glBufferData(GL_PIXEL_PACK_BUFFER, (GLsizeiptr)size, NULL, GL_STREAM_READ);
        readback->buffer_size = size;
    }
    gl_target_bind(target);
    glReadPixels(0, 0, target->width, target->height, GL_RGBA, GL_FLOAT, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    readback->fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
}

// `pairs` has a row's cells two by two, in every other pair. Returns whether all are finite.
static bool unpack_row(const float *pairs, int shift, int columns, float *restrict row) {
    row[0] = pairs[shift];
    row[columns - 1] = pairs[(columns - 1 + shift) / 2 * 4 + (columns - 1 + shift) % 2];
    for (int i = shift; i < (columns + shift) / 2; i++) {
        memcpy(row + 2 * i - shift, pairs + 4 * i, 2 * sizeof *row);
    }
    int bad = 0;
    for (int x = 0; x < columns; x++) {
        bad |= !(fabsf(row[x]) <= FLT_MAX);
    }
    return !bad;
}

static bool unpack(const struct grid *grid, const float *texels, float *heights) {
    bool good = true;
    for (int y = 0; good && y < grid->rows; y++) {
        good = unpack_row(texels + grid_lane(&grid->target, 0, y + grid->shift), grid->shift, grid->columns,
                          heights + y * grid->columns);
    }
    return good;
}

// There is no heartbeat here, so the watchdog notices a GPU that hangs.
static void wait_for_copy(const struct readback *readback) {
    while (!gl_is_lost() && glClientWaitSync(readback->fence, 0, WAIT_NANOSECONDS) == GL_TIMEOUT_EXPIRED) {
    }
}

bool readback_finish(struct readback *readback, float *heights) {
    const struct grid *grid = &readback->grid;
    wait_for_copy(readback);
    readback_drop(readback);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, readback->buffer);
    const float *texels = NULL;
    if (!gl_is_lost()) {
        texels =
            glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, (GLsizeiptr)readback->buffer_size, GL_MAP_READ_BIT);
    }
    bool good = texels && unpack(grid, texels, heights);
    if (texels) {
        glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    }
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    if (!good) {
        memset(heights, 0, sizeof *heights * grid->columns * grid->rows);
    }
    return good || gl_is_lost();
}

void readback_drop(struct readback *readback) {
    if (readback->fence) {
        glDeleteSync(readback->fence);
        readback->fence = NULL;
    }
}

void readback_destroy(struct readback *readback) {
    readback_drop(readback);
    glDeleteBuffers(1, &readback->buffer);
    *readback = (struct readback){0};
}
