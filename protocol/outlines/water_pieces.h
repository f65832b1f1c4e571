// Finds whether thin walls have cut up a pond.
#pragma once

#include <stdint.h>

// `before` and `after` are not 0 where there is water, and `after` has no more of it. Returns the most pieces
// that one body of water has become, not counting puddles. It uses both planes up.
int water_pieces_count(uint8_t *before, uint8_t *after, int columns, int rows);
