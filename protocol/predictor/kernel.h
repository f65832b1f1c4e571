// The codec's inner loops, in the widest instructions that this processor has.
#pragma once

#include <stdbool.h>

#include "protocol/predictor/kernel_rows.h"

// kernel_loops.h says what each does.
struct kernel {
    const char *name;
    void (*step_row)(const struct layer *layer, int y);
    bool (*any_off)(const float *guess, const float *real, int count, float unit, float most);
    void (*laplacian_row)(const struct layer *layer, int y, float *out);
    void (*water_row)(const struct layer *layer, int y, const struct water_row *row);
    void (*weigh)(const float *const *rows, const float *weights, int taps, int count, float *out);
    void (*halve_line)(const float *line, const float *weights, int count, float *out);
    void (*enlarge_line)(const float *line, const float *weights, int pairs, float *out);
    void (*blur_row)(const struct blur_row *row, int count, float *out);
    void (*fade)(const float *shares, struct height_range range, int count, float *values);
    void (*limit)(struct height_range range, int count, float *values);
    void (*add_pair)(const float *a, float a_weight, const float *b, float b_weight, int count, float *sums);
};

extern const struct kernel kernel_scalar, kernel_avx2, kernel_avx512;

// Those that run here, from the scalar one to the best; NULL after the last.
const struct kernel *kernel_at(int index);
const struct kernel *kernel_in_use(void);
// For tests and benchmarks, before other threads start. NULL goes back to the best.
void kernel_use(const struct kernel *kernel);
