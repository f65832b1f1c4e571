// What the kernel's longer loops are given.
#pragma once

#include "protocol/predictor/layer.h"

// What a row's step under `water` needs beside the layer. All but the last have a value for each column.
struct water_row {
    const float *laplacian; // in a plane like the layer's
    const float *wider;     // the pyramid's sum
    const float *kept_across;
    float kept_down;
};

// What a row of a pyramid level's sum is made of.
struct blur_row {
    const float *rows[3]; // of the level as it was halved: above, here and below
    float weights[3];     // for a cell's own column
    const float *sides;   // those rows, weighed for a column beside a cell; with one more at each end
    const float *wider, *fade;
    struct height_range range;
};
