// Follows blobs from frame to frame as people, who keep their ids while they cross. Lengths are in cells.
#pragma once

#include "tools/camera/blobs.h"

enum {
    MAX_PEOPLE = 64
};

struct person {
    int id;
    double x, y, velocity[2]; // the last is for a frame
    double area;
    double age, unseen, hidden; // seconds: since it came; with no blob; and within another's
    bool is_sure;               // it has lasted long enough to be no flicker
};

// Zero-initialise.
struct people {
    struct person all[MAX_PEOPLE];
    int count;
    int gone[MAX_PEOPLE]; // the ids of those that were sure, and left in the last frame
    int gone_count;
    int next_id;
};

// `seconds` is the time that a frame takes.
void people_follow(struct people *people, const struct blobs *blobs, double seconds);
