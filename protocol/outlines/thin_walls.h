// Makes walls that hold ripples of a mask's thin lines.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/outlines/box.h"
#include "protocol/outlines/figure.h"

// Adds them to `inside`, which is as for outline_measure and has all of the mask. Returns the most pieces
// that they cut one body of water into.
int thin_walls_add(const struct obstacle *obstacle, const struct figure *figure, struct box box,
                   float *inside);
