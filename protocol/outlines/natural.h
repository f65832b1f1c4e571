// The outlines of a `stone` and of a `bank`. Stored scenes hold only their seeds, so these may never change.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/predictor/layer.h"

// The polygon of the same outline, whose `points` the caller must release. Any other shape comes back as it
// is, and is released in the same way.
struct obstacle natural_as_polygon(const struct obstacle *obstacle, const struct layer_shape *grid);
// A bank's `points`, or else some that would leave its shore as it is in a pond of that size. The caller
// releases them.
struct blob *natural_bank_points(const struct obstacle *bank, const double size[2]);
