#include "protocol/stream/plane.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

enum {
    REACH = 3, // cells to either side, and rows above
    TAPS = REACH * (2 * REACH + 1) + REACH,
    SHIFT = 8,           // weights are in 256ths
    MOST_SAMPLES = 6000, // to fit them on
};

// Taps run in reading order: the rows above, and then the cells to the left.
static int tap_offset(int tap, int stride) {
    return (tap / (2 * REACH + 1) - REACH) * stride + tap % (2 * REACH + 1) - REACH;
}

// A copy with a margin of zeros. Arithmetic on it wraps, so that any plane comes back exactly.
struct padded {
    uint32_t *storage, *first;
    int stride;
};

static struct padded pad(int columns, int rows) {
    int stride = columns + 2 * REACH;
    uint32_t *storage = mem_alloc((size_t)stride * (rows + REACH), sizeof *storage);
    return (struct padded){storage, storage + REACH * stride + REACH, stride};
}

// Least squares, by elimination on the normal equations, whose last column is the right-hand side.
static void solve(double sums[TAPS][TAPS + 1], int32_t weights[TAPS]) {
    for (int i = 0; i < TAPS; i++) {
        sums[i][i] = sums[i][i] * (1 + 1e-9) + 1;
    }
    for (int i = 0; i < TAPS; i++) {
        for (int row = 0; row < TAPS; row++) {
            double share = row == i ? 0 : sums[row][i] / sums[i][i];
            for (int column = i; column <= TAPS; column++) {
                sums[row][column] -= share * sums[i][column];
            }
        }
    }
    // Each takes up the rounding of the one before, so that they keep their sum.
    double carried = 0;
    for (int i = 0; i < TAPS; i++) {
        carried += clamp(sums[i][TAPS] / sums[i][i], -16, 16) * (1 << SHIFT);
        weights[i] = (int32_t)rint(carried);
        carried -= weights[i];
    }
}

static void fit(const struct padded *plane, int columns, int rows, int32_t weights[TAPS]) {
    double sums[TAPS][TAPS + 1] = {{0}};
    int inner = columns - 2 * REACH;
    int cells = inner > 0 ? inner * (rows - REACH) : 0;
    for (int i = 0; i < cells; i += (cells / MOST_SAMPLES) | 1) {
        const int32_t *cell =
            (const int32_t *)plane->first + (REACH + i / inner) * plane->stride + REACH + i % inner;
        double near[TAPS + 1];
        for (int tap = 0; tap <= TAPS; tap++) {
            near[tap] = cell[tap_offset(tap, plane->stride)];
        }
        // A miss costs its logarithm, so the few sharp places must not rule the fit.
        double weight = 1 / (16 + fabs(near[TAPS] - 2 * near[TAPS - 1] + near[TAPS - 2]));
        for (int a = 0; a < TAPS; a++) {
            for (int b = 0; b <= TAPS; b++) {
                sums[a][b] += 16 * weight * near[a] * near[b];
            }
        }
    }
    solve(sums, weights);
}

// The part of each guess in a row that comes from its first `taps` neighbours.
static void weigh(const uint32_t *row, int stride, const int32_t *weights, int taps, int columns,
                  uint32_t *restrict sums) {
    for (int x = 0; x < columns; x++) {
        sums[x] = 1 << (SHIFT - 1);
    }
    for (int tap = 0; tap < taps; tap++) {
        const uint32_t *near = row + tap_offset(tap, stride);
        uint32_t weight = (uint32_t)weights[tap];
        for (int x = 0; weight && x < columns; x++) {
            sums[x] += weight * near[x];
        }
    }
}

static uint32_t guess(uint32_t sum) {
    return (uint32_t)((int32_t)sum >> SHIFT);
}

void plane_write(const int32_t *values, int columns, int rows, struct buffer *out) {
    struct padded plane = pad(columns, rows);
    uint32_t *sums = mem_alloc(columns, sizeof *sums);
    for (int y = 0; y < rows; y++) {
        memcpy(plane.first + y * plane.stride, values + y * columns, columns * sizeof *values);
    }
    int32_t weights[TAPS];
    fit(&plane, columns, rows, weights);
    for (int tap = 0; tap < TAPS; tap++) {
        buffer_put_varint(out, weights[tap]);
    }
    for (int y = 0; y < rows; y++) {
        const uint32_t *row = plane.first + y * plane.stride;
        weigh(row, plane.stride, weights, TAPS, columns, sums);
        for (int x = 0; x < columns; x++) {
            buffer_put_varint(out, (int32_t)(row[x] - guess(sums[x])));
        }
    }
    free(sums);
    free(plane.storage);
}

void plane_read(int32_t *values, int columns, int rows, struct reader *in) {
    struct padded plane = pad(columns, rows);
    uint32_t *sums = mem_alloc(columns, sizeof *sums);
    int32_t weights[TAPS];
    for (int tap = 0; tap < TAPS; tap++) {
        weights[tap] = reader_varint(in);
    }
    for (int y = 0; y < rows; y++) {
        uint32_t *row = plane.first + y * plane.stride;
        weigh(row, plane.stride, weights, TAPS - REACH, columns, sums);
        for (int x = 0; x < columns; x++) {
            uint32_t sum = sums[x];
            for (int back = 1; back <= REACH; back++) {
                sum += (uint32_t)weights[TAPS - back] * row[x - back];
            }
            row[x] = guess(sum) + (uint32_t)reader_varint(in);
        }
        memcpy(values + y * columns, row, columns * sizeof *values);
    }
    free(sums);
    free(plane.storage);
}
