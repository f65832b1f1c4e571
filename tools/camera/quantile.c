#include "tools/camera/quantile.h"

#include <stdlib.h>

static int compare_floats(const void *first, const void *second) {
    float a = *(const float *)first;
    float b = *(const float *)second;
    return (a > b) - (a < b);
}

float quantile_of(float *values, int count, double share) {
    qsort(values, count, sizeof *values, compare_floats);
    return values[(int)(share * count)];
}
