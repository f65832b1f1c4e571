// Moving a view on in time: it takes up what the stream has changed, and marks what must be drawn again.
#pragma once

#include "viewer/view/view.h"

// Moves on to `now`, and returns whether the picture has changed.
bool view_update(struct view *view, double now);
// Whether the picture will go on changing with no further frame or input.
bool view_is_moving(const struct view *view);
