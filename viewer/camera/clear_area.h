// Where on a screen's picture something can be read: inside its mask, and where no other projector shines.
#pragma once

#include "viewer/camera/placement.h"

// The largest such box: its left, top, right and bottom, from 0 to 1 across the picture. With none, it is the
// whole.
void clear_area_find(const struct placement *placement, double box[4]);
