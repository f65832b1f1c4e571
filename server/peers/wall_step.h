// The step of automatic quality that all of a wall's screens keep up with (see viewer/view/auto_quality.h).
#pragma once

#include "server/peers/peer.h"

// Of the viewers that show one screen, only the first to do so counts, so that a visitor cannot blur the
// wall.
int wall_step_find(struct peers *all);
