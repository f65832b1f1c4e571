#include "tools/camera/background.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"

#define FOLLOW_SECONDS 5.0 // in which it follows a slow change of light
#define NOISE_MARGIN 5.0F  // times a cell's usual difference
enum {
    LEAST_READINGS = 5, // before a cell's floor is known
    GAIN_SAMPLES = 512,
    LEAST_NEIGHBOURS = 5, // of the nine cells round one
};

static void start(struct background *background, const struct y4m_frame *frame) {
    int side = background->cell_side =
        (max_int(frame->width, frame->height) + MAX_CELLS_A_SIDE - 1) / MAX_CELLS_A_SIDE;
    background->columns = max_int(frame->width / side, 1);
    background->rows = max_int(frame->height / side, 1);
    size_t cells = (size_t)background->columns * background->rows;
    background->cells = mem_alloc(cells, sizeof *background->cells);
    background->differs = mem_alloc(cells, 1);
    background->mask = mem_alloc(cells, 1);
}

// Adds a row of samples to the sums of their columns. In more than 8 bits, 0 is a depth camera's "no
// reading".
static void add_row(const struct y4m_frame *frame, int y, uint32_t *sums, uint32_t *counts) {
    const uint8_t *row = frame->samples + (size_t)y * frame->width * (frame->bits > 8 ? 2 : 1);
    for (int x = 0; frame->bits > 8 && x < frame->width; x++) {
        uint32_t sample = row[2 * x] | row[2 * x + 1] << 8;
        sums[x] += sample;
        counts[x] += sample != 0;
    }
    for (int x = 0; frame->bits == 8 && x < frame->width; x++) {
        sums[x] += row[x];
        counts[x]++;
    }
}

static void shrink(struct background *background, const struct y4m_frame *frame) {
    int side = background->cell_side;
    for (int row = 0; row < background->rows; row++) {
        uint32_t sums[Y4M_MAX_SIDE] = {0};
        uint32_t counts[Y4M_MAX_SIDE] = {0};
        for (int y = row * side; y < min_int((row + 1) * side, frame->height); y++) {
            add_row(frame, y, sums, counts);
        }
        for (int column = 0; column < background->columns; column++) {
            uint32_t sum = 0;
            uint32_t count = 0;
            for (int x = column * side; x < (column + 1) * side; x++) {
                sum += sums[x];
                count += counts[x];
            }
            background->cells[row * background->columns + column].now =
                count ? (float)sum / (float)count : NAN;
        }
    }
}

static int compare_floats(const void *first, const void *second) {
    return (*(const float *)first > *(const float *)second) -
           (*(const float *)first < *(const float *)second);
}

// How much brighter the whole picture is than usual, as lamps flicker and the camera adjusts: a median, so
// that people do not count. It also finds the floor's mean level.
static float find_gain(const struct background *background, float *mean) {
    float ratios[GAIN_SAMPLES];
    int cells = background->columns * background->rows;
    int count = 0;
    *mean = 0;
    for (int i = 0; i < GAIN_SAMPLES; i++) {
        const struct floor_cell *cell =
            &background->cells[i * 7919 % cells]; // a prime stride, which scatters them
        if (cell->level > 0 && !isnan(cell->now)) {
            ratios[count++] = cell->now / cell->level;
            *mean += cell->level;
        }
    }
    if (!count) {
        return 1;
    }
    *mean /= (float)count;
    qsort(ratios, count, sizeof *ratios, compare_floats);
    return fmaxf(ratios[count / 2], 0.01F);
}

static void despeckle(struct background *background) {
    int columns = background->columns;
    for (int y = 0; y < background->rows; y++) {
        const uint8_t *above = background->differs + max_int(y - 1, 0) * columns;
        const uint8_t *here = background->differs + y * columns;
        const uint8_t *below = background->differs + min_int(y + 1, background->rows - 1) * columns;
        for (int x = 0; x < columns; x++) {
            const int around[] = {max_int(x - 1, 0), x, min_int(x + 1, columns - 1)};
            int count = 0;
            for (int i = 0; i < COUNT_OF(around); i++) {
                count += above[around[i]] + here[around[i]] + below[around[i]];
            }
            background->mask[y * columns + x] = count >= LEAST_NEIGHBOURS;
        }
    }
}

bool background_take(struct background *background, const struct y4m_frame *frame) {
    if (!background->cells) {
        start(background, frame);
    }
    shrink(background, frame);
    bool learning = background->frames < background->spec.learn_seconds * frame->rate;
    background->frames += learning;
    float mean;
    float gain = find_gain(background, &mean);
    float least = fmaxf((float)background->spec.threshold * mean, 2);
    float follow = (float)(1 / (FOLLOW_SECONDS * frame->rate));
    for (int i = 0; i < background->columns * background->rows; i++) {
        struct floor_cell *cell = &background->cells[i];
        if (isnan(cell->now)) { // it stays as it was
            continue;
        }
        float difference = cell->now / gain - cell->level;
        bool is_known = !learning && cell->readings >= LEAST_READINGS;
        background->differs[i] = is_known && fabsf(difference) > fmaxf(least, NOISE_MARGIN * cell->noise);
        cell->covered = background->differs[i] ? cell->covered + (float)(1 / frame->rate) : 0;
        if (cell->covered > background->spec.forget_seconds) {
            cell->level += difference;
        } else if (!background->differs[i]) {
            cell->readings = fminf(cell->readings + 1, 1 / follow);
            cell->level += difference / cell->readings;
            cell->noise += cell->readings > 1 ? (fabsf(difference) - cell->noise) / cell->readings : 0;
        }
    }
    despeckle(background);
    return !learning;
}

void background_destroy(struct background *background) {
    free(background->cells);
    free(background->differs);
    free(background->mask);
}
