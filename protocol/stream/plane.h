// A plane of integers, as the misses of a linear guess from each cell's neighbours to the left and above.
// The guess is fitted to the plane: plain differences would shrink the waves but magnify their rounding.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

void plane_write(const int32_t *values, int columns, int rows, struct buffer *out);
void plane_read(int32_t *values, int columns, int rows, struct reader *in);
