// The `rain` command.
#pragma once

#include "server/water/water.h"

// Makes this tick's drops, which follow from the seed and the rain's age alone.
void rain_fall(struct water *water, const struct rain *rain);
