// Under `water`, a finger that is slow or still makes rings, as a real one does by trembling.
#pragma once

#include "server/dents/fingertips.h"
#include "server/water/water.h"

enum {
    MAX_TREMBLING = 32 // fingers, and as many strokes: the newest
};

void tremble(const struct fingertip *finger, struct water *water);
