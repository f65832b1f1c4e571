// Finds the weights that make the step of protocol/predictor/water_step.h move ripples as real water does.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"
#include "protocol/predictor/stencil.h"

// Sets the stencil's Laplacian, substeps and dispersion, for undamped water with no sponge. It takes the
// fewest substeps that are stable and true to within 2%, and refuses settings for which there are none.
bool dispersion_fit(const struct settings *settings, struct stencil *stencil, struct error *error);
