// The `stroke` commands that are under way.
#pragma once

#include "server/dents/wader.h"

// Zero-initialise.
struct strokes {
    struct moving_stroke {
        struct stroke stroke;
        int ticks; // done so far
        double at[2];
        struct wader wader; // if it is a person
    } all[MAX_STROKES];
    int count;
};

// Whether this many may be under way. Visitors may fill half the places.
bool strokes_fit(int count, bool is_visitor, struct error *error);
// Puts the finger down. With no duration it draws the whole path, or a person just steps in, and it takes no
// place in `strokes`.
void strokes_begin(struct strokes *strokes, const struct stroke *stroke, struct water *water);
// Before each tick. It adds to `fingertips`.
void strokes_advance(struct strokes *strokes, struct water *water, struct fingertips *fingertips);
// Ends those that are part of an invitation.
void strokes_end_inviting(struct strokes *strokes);
void strokes_clear(struct strokes *strokes);
