// What a subscriber asks to see. Equal framings share a feed.
#pragma once

#include "protocol/commands/command.h"

enum {
    FRAMING_PARTS = 64,      // a region's sides lie on these divisions of the pond
    OVERVIEW_CELLS = 400000, // at most
    OVERVIEW_ABOVE = 600000, // smaller ponds need none
    MAX_FEEDS = 64,
};

// Seconds. Joiners share a keyframe, whose making takes a tick or so and adds a little noise for everyone.
#define KEYFRAME_INTERVAL 0.25

struct framing {
    bool overview;
    int parts[4]; // left, top, right, bottom
};

// A bit for each feed.
typedef uint64_t feed_set;

struct framing framing_of(const struct subscription *wish);
bool framing_equal(const struct framing *a, const struct framing *b);
bool framing_contains(const struct framing *outer, const struct framing *inner);
// Its share of the pond.
double framing_area(const struct framing *framing);
// How many cells along a side make one of the overview.
int framing_factor(int columns, int rows);
