// One substep of the `water` model on the CPU. server/solver/gpu/dispersive.c does the same on the GPU.
//
// The wave equation pulls each cell by the Laplacian of the heights, which gives all ripples one speed. Here
// the Laplacian is also passed through ever wider blurs, and the results are added with fitted weights. Long
// ripples survive the blurs, so they are pulled harder and run faster, as in real water. Three plain
// wave equations of different speeds are no substitute: a drop then makes three separate rings.
//
// Why it is built this way:
// - It is the Laplacian that is blurred. That of blurred heights shows creases at the pyramid's cells.
// - Each level blurs its own share once more, or its grid is printed on the water.
// - filter.h has the reasons for the filters, and pyramid.c for fading the levels out near solids.
// - That fading does not keep the volume exactly, which the stencil's `pull` makes up for. Do not mend it by
//   giving a cell the part of the blur that a solid hides: the step then blows up.
#pragma once

#include "protocol/predictor/layer.h"

// Makes the layer's pyramid, which the first step does otherwise.
void water_step_prepare(struct layer *layer);
void water_step(struct layer *layer);
