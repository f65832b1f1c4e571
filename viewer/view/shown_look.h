// The look as it was last drawn, part of the way through any gradual change.
#pragma once

#include "protocol/notes/look.h"
#include "viewer/render/sweep.h"

struct shown_look {
    struct shading shading;
    double tick;
    double pace;     // laps of a sweep in a second
    bool has_jumped; // set this when the pond's look changes suddenly
};

// Brings it to that tick of the pond's `shading`.
struct relighting shown_look_advance(struct shown_look *shown, const struct shading *shading, double tick,
                                     double tick_rate);
