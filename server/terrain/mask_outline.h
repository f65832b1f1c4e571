// The geometry of a mask.
#pragma once

#include "protocol/commands/command.h"
#include "server/terrain/box.h"
#include "server/terrain/figure.h"

#define MASK_RANGE 4.0F // cells of distance that stand for the way from white to black

// As outline_measure.
void mask_outline_measure(const struct obstacle *obstacle, const struct figure *figure, struct box box,
                          float *inside);
