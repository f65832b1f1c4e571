// What a view hears: the dents of the frames that it has played, placed in its own picture.
#pragma once

#include "viewer/sound/composer.h"
#include "viewer/view/view.h"

// What has been played since the last call, up to `tick`. It is valid until the view's next update. The first
// call starts the view listening.
struct moment_heard hearing_take(struct view *view, double tick);
// From 0 to 1: the look's, dimmed as its brightness is. It is 0 with no water.
double hearing_volume(const struct view *view, double tick);
