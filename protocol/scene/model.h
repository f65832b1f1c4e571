// The physics of the ripple layer: from what users set to the stencil that the GPU runs.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"
#include "protocol/predictor/stencil.h"

// Refuses settings that would be unstable, or need more substeps than the limit.
bool model_stencil(const struct settings *settings, struct stencil *stencil, struct error *error);
