// What the scene itself does to the ripples at every tick: sources and rain. Both work by dents, so the
// stream predicts them like any touch.
#pragma once

#include "server/water/water.h"

// Before each tick.
void sources_advance(struct water *water);
