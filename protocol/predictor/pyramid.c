#include "protocol/predictor/pyramid.h"

#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

// Distances are chamfered: in thirds of a cell, a step along an axis is 3, and a diagonal one 4.
enum {
    STRAIGHT = 3,
    DIAGONAL = 4,
    FAR = 30000,
};

static struct weighted_filter weigh(enum filter_kind kind, int cells, const int rules[2]) {
    struct filter filter = filter_make(kind, cells, rules);
    float *weights = mem_alloc((size_t)filter.taps * filter.outputs, sizeof *weights);
    for (int tap = 0; tap < filter.taps; tap++) {
        for (int output = 0; output < filter.outputs; output++) {
            weights[tap * filter.outputs + output] = filter_weight(&filter, output, tap);
        }
    }
    return (struct weighted_filter){filter, weights};
}

// Lowers a row's distances by way of the row beside it, and then of its own cells in both directions.
static void relax_row(int16_t *row, const int16_t *beside, int columns, bool wraps) {
    for (int x = 0; beside && x < columns; x++) {
        int left = x > 0 || wraps ? beside[x > 0 ? x - 1 : columns - 1] : FAR;
        int right = x + 1 < columns || wraps ? beside[x + 1 < columns ? x + 1 : 0] : FAR;
        row[x] = (int16_t)min_int(row[x], min_int(beside[x] + STRAIGHT, min_int(left, right) + DIAGONAL));
    }
    int nearest = FAR;
    for (int lap = 0; lap < (wraps ? 2 : 1); lap++) {
        for (int x = 0; x < columns; x++) {
            row[x] = (int16_t)(nearest = min_int(row[x], nearest + STRAIGHT));
        }
    }
    nearest = FAR;
    for (int lap = 0; lap < (wraps ? 2 : 1); lap++) {
        for (int x = columns - 1; x >= 0; x--) {
            row[x] = (int16_t)(nearest = min_int(row[x], nearest + STRAIGHT));
        }
    }
}

// To the nearest solid cell. Returns NULL if there is none.
static int16_t *find_distances(const struct stencil *stencil, const uint8_t *medium, int columns, int rows) {
    size_t cells = (size_t)columns * rows;
    if (!medium || !memchr(medium, MEDIUM_SOLID, cells)) {
        return NULL;
    }
    int16_t *distances = mem_alloc(cells, sizeof *distances);
    for (size_t i = 0; i < cells; i++) {
        distances[i] = medium[i] == MEDIUM_SOLID ? 0 : FAR;
    }
    int length = stencil->sides[SIDE_TOP] == EDGE_WRAP ? 2 * rows : rows;
    for (int upward = 0; upward < 2; upward++) {
        const int16_t *beside = NULL;
        for (int i = 0; i < length; i++) {
            int16_t *row = distances + (upward ? rows - 1 - i % rows : i % rows) * columns;
            relax_row(row, beside, columns, stencil->sides[SIDE_LEFT] == EDGE_WRAP);
            beside = row;
        }
    }
    return distances;
}

// A level fades out within a cell and a half, of its own size, from a solid. So it cannot reach across one:
// unfaded, the pyramid carries about a third of a ripple through a thin wall, and faded under a thousandth.
static float *make_fade(const struct pyramid_level *level, int size, const int16_t *distances, int columns,
                        int rows) {
    float *fade = mem_alloc((size_t)level->columns * level->rows, sizeof *fade);
    for (int y = 0; y < level->rows; y++) {
        // The four cells of the grid round this one's centre.
        int bottom = (2 * y + 1) * rows / (2 * level->rows);
        const int16_t *upper = distances + max_int(bottom - 1, 0) * columns;
        const int16_t *lower = distances + bottom * columns;
        for (int x = 0; x < level->columns; x++) {
            int right = (2 * x + 1) * columns / (2 * level->columns);
            int left = max_int(right - 1, 0);
            int sum = upper[left] + upper[right] + lower[left] + lower[right];
            fade[y * level->columns + x] = clampf((float)sum / (float)(4 * STRAIGHT * size) - 0.5F, 0, 1);
        }
    }
    return fade;
}

static float *make_sponge(float strength, const int widths[2], int cells) {
    float *kept = mem_alloc(cells, sizeof *kept);
    for (int i = 0; i < cells; i++) {
        float depth = 0;
        for (int high = 0; high < 2; high++) {
            float from_side = (float)(high ? cells - 1 - i : i) + 0.5F;
            depth = widths[high] ? fmaxf(depth, 1 - from_side / (float)widths[high]) : depth;
        }
        kept[i] = 1 - strength * (depth * depth);
    }
    return kept;
}

struct pyramid *pyramid_create(const struct stencil *stencil, const uint8_t *medium, int columns, int rows,
                               bool for_predictor) {
    const struct dispersion *dispersion = &stencil->dispersion;
    struct pyramid *pyramid = mem_alloc(1, sizeof *pyramid);
    int16_t *distances = find_distances(stencil, medium, columns, rows);
    int finer[2] = {columns, rows};
    for (int axis = 0; axis < 2; axis++) {
        pyramid->sponge[axis] =
            make_sponge(dispersion->sponge, dispersion->sponge_widths + 2 * axis, finer[axis]);
    }
    pyramid->count = dispersion->levels;
    for (int i = 0; i < pyramid->count; i++) {
        struct pyramid_level *level = &pyramid->levels[i];
        for (int axis = 0; axis < 2; axis++) {
            const int *rules = stencil->sides + 2 * axis;
            level->halve[axis] = weigh(FILTER_HALVE, finer[axis], rules);
            level->enlarge[axis] = weigh(FILTER_ENLARGE, finer[axis], rules);
            finer[axis] = filter_halved(finer[axis]);
        }
        level->columns = finer[0];
        level->rows = finer[1];
        level->fade = distances ? make_fade(level, 2 << i, distances, columns, rows) : NULL;
        if (for_predictor) {
            level->halved = padded_plane_make(level->columns, level->rows);
            level->sum = padded_plane_make(level->columns, level->rows);
        }
    }
    if (for_predictor) {
        pyramid->laplacian = padded_plane_make(columns, rows);
        pyramid->no_fade = mem_alloc(columns, sizeof(float));
        for (int x = 0; x < columns; x++) {
            pyramid->no_fade[x] = 1;
        }
    }
    free(distances);
    return pyramid;
}

void pyramid_destroy(struct pyramid *pyramid) {
    if (!pyramid) {
        return;
    }
    for (struct pyramid_level *level = pyramid->levels; level < pyramid->levels + pyramid->count; level++) {
        for (int axis = 0; axis < 2; axis++) {
            free(level->halve[axis].weights);
            free(level->enlarge[axis].weights);
        }
        free(level->fade);
        padded_plane_destroy(&level->halved);
        padded_plane_destroy(&level->sum);
    }
    padded_plane_destroy(&pyramid->laplacian);
    free(pyramid->no_fade);
    free(pyramid->sponge[0]);
    free(pyramid->sponge[1]);
    free(pyramid);
}
