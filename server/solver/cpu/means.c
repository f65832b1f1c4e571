#include "server/solver/cpu/means.h"

#include <string.h>

#include "common/maths.h"

struct request {
    const struct layer *layer;
    struct sampling sampling;
    float *means;
};

static void add_row(const struct layer *layer, int y, float back, float *restrict sums) {
    const float *now = layer->now + y * layer->stride;
    const float *before = layer->before + y * layer->stride;
    const int columns = layer->shape.columns;
    if (back == 0) {
        for (int x = 0; x < columns; x++) {
            sums[x] += now[x];
        }
        return;
    }
    for (int x = 0; x < columns; x++) {
        sums[x] += now[x] + back * (before[x] - now[x]);
    }
}

// The rows are those of the means.
static void take_rows(const void *user, int first, int end) {
    const struct request *request = user;
    const struct layer_shape *shape = &request->layer->shape;
    const int factor = request->sampling.factor;
    float *mean = request->means + first * sampling_count(request->sampling, shape->columns);
    for (int top = first * factor; top < end * factor; top += factor) {
        int height = min_int(factor, shape->rows - top);
        float sums[LAYER_MAX_SIDE];
        memset(sums, 0, shape->columns * sizeof *sums);
        for (int y = top; y < top + height; y++) {
            add_row(request->layer, y, request->sampling.back, sums);
        }
        for (int left = 0; left < shape->columns; left += factor) {
            int width = min_int(factor, shape->columns - left);
            float sum = 0;
            for (int x = left; x < left + width; x++) {
                sum += sums[x];
            }
            *mean++ = sum / (float)(width * height);
        }
    }
}

void means_take(const struct layer *layer, struct sampling sampling, float *means) {
    bands_run(layer->bands, take_rows, &(struct request){layer, sampling, means},
              sampling_count(sampling, layer->shape.rows), sampling.factor * layer->shape.columns);
}
