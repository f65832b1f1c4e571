// Follows blobs from frame to frame as people, who keep their ids while they cross. Lengths are in cells, and
// times in seconds.
#pragma once

#include "common/vec.h"
#include "tools/camera/blobs.h"

enum {
    MAX_PEOPLE = 64
};

struct person {
    int id;
    struct vec at, velocity; // of their middle
    struct vec start;        // where that first was
    double area;
    double to_feet; // from their middle down to their lowest point
    struct cell_box box;
    int blob; // that they are in, or -1
    double age;
    double unseen;  // with no blob
    double hidden;  // in one that has no room for them
    double crowded; // in one that has room for more than are known to be there
    double still;
    double unmeasured; // since their last sample for the build
    int samples;
    bool is_guess;   // they have only ever been seen in another's blob
    bool is_sure;    // they have lasted long enough to be no flicker
    bool has_walked; // and so are no thing that came by a trick of the light
};

// Zero-initialise.
struct people {
    struct person all[MAX_PEOPLE]; // the oldest first
    int count;
    int gone[MAX_PEOPLE]; // the ids of those that were sure, and left in the last frame
    int gone_count;
    int next_id;
};

// It adds to what `build` knows.
void people_follow(struct people *people, const struct blobs *blobs, const struct cells *cells,
                   struct build *build);
// Where they stand: their middle, or from the side, their feet.
struct vec people_place(const struct person *person, const struct build *build);
