// What a subscriber asks to see. Equal requests share a feed.
#pragma once

#include "protocol/commands/command.h"
#include "protocol/predictor/layer.h"

enum {
    REGION_PARTS = 64,           // a region's sides lie on these divisions of the pond
    OVERVIEW_CELLS = 400000,     // at most
    WHOLE_WATER_CELLS = 1500000, // see feed_request_widens
    OVERVIEW_ABOVE = 600000,     // smaller ponds need none
};

// Seconds. Joiners share a keyframe, whose making takes a tick or so and adds a little noise for everyone.
#define KEYFRAME_INTERVAL 0.25

struct feed_request {
    bool overview;
    int parts[4]; // left, top, right, bottom
    int format;
};

struct feed_request feed_request_of(const struct subscription *wish);
struct feed_request feed_request_whole(int format);
bool feed_request_equal(const struct feed_request *a, const struct feed_request *b);
bool feed_request_contains(const struct feed_request *outer, const struct feed_request *inner);
// Its share of the pond.
double feed_request_area(const struct feed_request *request);
// Under `water`, every cell feels cells far away, so a region cannot be predicted without the rest and costs
// far more bytes than the whole. In format 2 it therefore gets the whole, unless that is too much to decode.
bool feed_request_widens(const struct feed_request *request, const struct settings *settings);
// How many cells along a side make one of the overview.
int overview_factor(int columns, int rows);
struct layer_shape overview_shape(const struct layer_shape *grid);
