#include "viewer/ground/blur.h"

#include "common/maths.h"
#include "protocol/predictor/layer.h"

// A box blur along rows and then columns, twice, which is close to a Gaussian.
void blur_plane(float *plane, int columns, int rows, double reach) {
    int radius = (int)clamp(reach, 1, 64);
    float line[LAYER_MAX_SIDE] = {0};
    for (int pass = 0; pass < 4; pass++) {
        int count = pass % 2 ? rows : columns;
        int stride = pass % 2 ? columns : 1;
        for (int other = 0; other < (pass % 2 ? columns : rows); other++) {
            float *values = plane + other * (pass % 2 ? 1 : columns);
            double sum = 0;
            for (int i = 0; i < count; i++) {
                line[i] = values[i * stride];
            }
            for (int i = -radius; i <= radius; i++) {
                sum += values[max_int(0, min_int(i, count - 1)) * stride];
            }
            for (int i = 0; i < count; i++) {
                values[i * stride] = (float)(sum / (2 * radius + 1));
                sum += line[min_int(i + radius + 1, count - 1)] - line[max_int(i - radius, 0)];
            }
        }
    }
}
