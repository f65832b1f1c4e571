// A display wall, laid out, and the note that carries it in the stream.
#pragma once

#include "common/reader.h"
#include "protocol/fields/field.h"

enum {
    WALL_MAX_SCREENS = 64,
    WALL_MAX_OVERLAPS = 11, // of one projector with others
    WALL_MAX_MASK_POINTS = 64,
};

struct wall_screen {
    char name[NAME_MAX_BYTES + 1];
    double box[4];     // its picture's left, top, right and bottom on the wall, in millimetres
    double corners[8]; // where that picture's corners go in the output, from 0 to 1 (see common/quad.h)
    bool projector;
    bool pattern; // it shows that, whether or not the wall does
    double brightness, mask_feather;
    float mask[2 * WALL_MAX_MASK_POINTS];
    int mask_points;
};

struct wall {
    double delay, gamma, black_level;
    bool pattern, regions;
    int count;
    struct wall_screen screens[WALL_MAX_SCREENS];
};

// Returns NULL if there is none.
const struct wall_screen *wall_find(const struct wall *wall, const char *name);
// The box round all the screens.
void wall_bounds(const struct wall *wall, double box[4]);
bool wall_screens_overlap(const struct wall_screen *a, const struct wall_screen *b);
// The most screens that light any one place.
int wall_deepest_overlap(const struct wall *wall);

// With no screens, it writes nothing.
void wall_write(const struct wall *wall, struct buffer *out);
// It stops at the first screen that makes no sense.
void wall_read(struct wall *wall, struct reader in);
