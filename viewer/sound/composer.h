// Tells from a dent's size, place and time what has happened, and chooses its sounds. The same dents always
// give the same sounds. The busier the pond, the quieter each is, so that a crowd is not much louder than one
// person.
#pragma once

#include "viewer/sound/recipes.h"

enum {
    RECENT_CUES = 256
};

// Zero-initialise.
struct composer {
    struct cue recent[RECENT_CUES]; // a ring
    int next;
    double tick;     // of the last cue
    double drops;    // a second, of late
    double effort;   // likewise, in footfalls
    double lap_tick; // up to which there has been lapping
};

// A moment of the pond, and what has been heard since the last.
struct moment_heard {
    struct cue *cues;
    int count;
    double tick;    // now
    double lapping; // the look's
};

// For sound that plays as it comes: the tick from which to count. Those that one frame shows at once then
// keep their order and spacing over the next.
double composer_first_tick(const struct moment_heard *heard);
// Returns how many of the SYNTH_VOICES `sounds` it has filled. Their delays count from the tick `start`.
int composer_write(struct composer *composer, const struct moment_heard *heard, double start,
                   struct sound *sounds);
