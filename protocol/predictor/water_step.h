// One substep of the `water` model on the CPU. server/water/dispersive.c does the same on the GPU.
//
// The wave equation pulls each cell by the Laplacian of the heights, which gives all ripples one speed. Here
// the Laplacian is also passed through ever wider blurs, and the results are added with fitted weights. Long
// ripples survive the blurs, so they are pulled harder and run faster, as in real water.
#pragma once

#include "protocol/predictor/layer.h"

void water_step(struct layer *layer);
