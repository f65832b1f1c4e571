// Keeps the pond's size and its grid in agreement.
#pragma once

#include "common/error.h"
#include "protocol/commands/command.h"

// Cells are square, so where only one of the two is given, the other follows.
bool grid_fit_size(struct settings *settings, bool size_given, bool grid_given, struct error *error);
// Chooses the grid on which a garden of the settings' size has crisp ripples. With `may_keep`, one that is
// nearly that stays, so that a saved scene comes back just as it was.
bool grid_fit_garden(struct settings *settings, bool may_keep, struct error *error);
