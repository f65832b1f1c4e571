// The codec's inner loops, in the widest instructions that this processor has.
#pragma once

#include <stdbool.h>

#include "protocol/predictor/layer.h"

struct kernel {
    const char *name;
    void (*step_span)(const struct layer *layer, int y, int from, int to);
    bool (*any_off)(const float *guess, const float *real, int count, float unit, float limit);
};

extern const struct kernel kernel_scalar, kernel_avx2;

// Those that run here, from the scalar one to the best; NULL after the last.
const struct kernel *kernel_at(int index);
const struct kernel *kernel_in_use(void);
// For tests and benchmarks, before other threads start. NULL goes back to the best.
void kernel_use(const struct kernel *kernel);
