// What lives and floats in the pond, and the note that tells viewers how it looks. Its motion is in the
// stream's tracks: those of each group in turn, and within a group those of each body.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum {
    MAX_FISH = 256,
    MAX_FLOATERS = 1024,
    MAX_PELLETS = 128,
    MAX_FISH_GROUPS = 16,
    MAX_FLOATER_GROUPS = 64,
    TRACK_TOLERANCE = 96,                        // about how far a slow track may be from the truth
    QUICK_TRACK_TOLERANCE = 3 * TRACK_TOLERANCE, // and a quick one
    MAX_GROUPS = MAX_FISH_GROUPS + MAX_FLOATER_GROUPS,
};

enum body_kind {
    BODY_LEAF,
    BODY_PETAL,
    BODY_LILY,
    BODY_BALL,
    BODY_PICTURE,
    BODY_LANTERN,
    BODY_FISH = 16,
    // No bodies, but a last group whose tracks are one more for each body of the others: its state.
    BODY_STATES,
    BODY_FOOD,
};

enum koi_colours {
    KOI_MIXED,
    KOI_KOHAKU,
    KOI_SANKE,
    KOI_SHOWA,
    KOI_OGON,
    KOI_TANCHO,
    KOI_ORANGE,
    KOI_COUNT,
    KOI_PAINTED = 255, // by visitors: see markings.h
};

enum track_id {
    TRACK_X, // of the body's centre, in its group's `unit`
    TRACK_Y,
    TRACK_ANGLE, // turns, from the right toward the bottom
    FLOATER_TRACKS,
    TRACK_DEPTH = FLOATER_TRACKS, // from 0, at the surface, to 1, as deep as it can swim there
    TRACK_BEND,                   // turns from tail to nose
    TRACK_BEAT,                   // turns: the tail swings to and fro once in each
    TRACK_EFFORT,                 // how wide it swings, from 0 to 1
    FISH_TRACKS,
};

// A fish's state is how wide its mouth is, from 0 to 1. A floater's is in turns: it falls in over the first
// half of one, rests at the half, and sinks over the second. On a whole turn it is away.
#define STATE_SCALE 16384.0
#define STATE_AFLOAT 0.5

// A group of painted koi has a place for each that there may be. Its depth runs on to -1, high in the air,
// and to 2, out of sight. An empty place has this TRACK_X, far off the pond, so that no viewer shows it.
#define TRACK_NOWHERE (-0x1p29)

// What a track holds for a value of 1. The first two go by the group's `unit` instead.
extern const double track_scales[FISH_TRACKS];

struct group_look {
    int kind; // enum body_kind
    int count;
    uint32_t seed;
    float size; // metres, of a typical body
    float unit; // metres
    union {     // one byte of the note, which goes by `kind`
        int detail;
        int colours;        // of fish: an enum koi_colours
        int flower_percent; // of lilies
        int picture_slot;
    };
    struct own_colour {
        bool given;
        uint8_t srgb[3];
    } colour, patch_colour;
};

struct life_look {
    struct group_look groups[MAX_GROUPS];
    int count;
};

static inline int life_tracks_of(int kind) {
    return kind == BODY_FISH ? FISH_TRACKS : FLOATER_TRACKS;
}

// The state for random_next from which one body's size, looks and behaviour follow, in that order.
uint64_t life_body_seed(const struct group_look *group, int index);
// In metres: a fish's length, or a floater's width. It takes the first number from `seed`.
double life_body_size(const struct group_look *group, uint64_t *seed);

// The `unit` at which TRACK_TOLERANCE is too little to see, or else the finest that reaches across the pond.
float life_track_unit(const struct group_look *group, double pond_length);

// Writes nothing for no groups.
void life_write(const struct life_look *life, struct buffer *out);
// A note that is damaged, or of a later version, gives no groups.
void life_read(struct life_look *life, struct reader in);
