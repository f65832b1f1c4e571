// What a scene says of the hardware: the display wall, the trackers' calibration, the OSC maps and the hours.
#pragma once

#include "protocol/scene/scene.h"

// Takes out of a scene's batch the hardware that the pond has already: any wall, and trackers and maps by
// their names. Returns whether any of that differs from the pond's, and then `warning` names it.
bool hardware_leave_out(const struct scene *pond, struct batch *batch, struct error *warning);
