// NumPy's .npy file format, version 1.0.
#pragma once

#include "common/buffer.h"

// Appends rows x columns float32 values, whose rows lie `stride` values apart.
void npy_write(const float *values, int columns, int rows, int stride, struct buffer *out);
