#include "tools/camera/cells.h"

#include "common/maths.h"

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

void cells_shrink(struct cells *cells, const struct y4m_frame *frame) {
    int side = (max_int(frame->width, frame->height) + MAX_CELLS_A_SIDE - 1) / MAX_CELLS_A_SIDE;
    cells->side = side;
    cells->columns = max_int(frame->width / side, 1);
    cells->rows = max_int(frame->height / side, 1);
    cells->is_depth = frame->bits > 8;
    cells->seconds = 1 / frame->rate;
    for (int row = 0; row < cells->rows; row++) {
        uint32_t sums[Y4M_MAX_SIDE] = {0};
        uint32_t counts[Y4M_MAX_SIDE] = {0};
        for (int y = row * side; y < min_int((row + 1) * side, frame->height); y++) {
            add_row(frame, y, sums, counts);
        }
        for (int column = 0; column < cells->columns; column++) {
            uint32_t sum = 0;
            uint32_t count = 0;
            for (int x = column * side; x < (column + 1) * side; x++) {
                sum += sums[x];
                count += counts[x];
            }
            cells->values[row * cells->columns + column] = count ? (float)sum / (float)count : NAN;
        }
    }
}
