// Distances to the waterline, from the narrow band that the stream carries (see NOTE_SHORE).
#pragma once

#include <stdint.h>

// In cells, positive inland. With `shore` NULL, all is far out on the water.
void shore_distances(const uint8_t *shore, int columns, int rows, float *inland);
