// Finds where a bank of lights has been switched or dimmed: a part of the picture that has changed by a
// smooth factor, and is too large to be anybody.
#pragma once

#include "tools/camera/background.h"
#include "tools/camera/patches.h"

// `plain` is set for the cells that have changed smoothly, and is left set for those of banks. `factors` has
// the logarithm of each cell's change. What a bank surrounds may be hidden by someone, so the background
// there is given the bank's light.
void banks_find(uint8_t *plain, const float *factors, const struct cells *cells, struct patches *patches,
                struct background *background);
