// Fish and floaters at the moment on show, each as the numbers that its shader takes (see
// shaders/shared/pose.glsl).
#pragma once

#include "protocol/notes/life.h"
#include "protocol/notes/look.h"
#include "protocol/notes/markings.h"
#include "protocol/stream/cards.h"
#include "protocol/stream/tracks.h"

struct pose {
    float x, y, angle, size; // metres and radians
    union {                  // the shader's `shape`
        struct {
            float depth, bend, beat, effort; // as in enum track_id, with angles in radians
        } fish;
        float to_flower; // from a pad's centre, in its own sizes; or 0
        struct {
            float root;  // metres above the water
            float width; // of a leaf, in the plant's sizes
            float droop; // or for a twig, how far out in its crown it is, from 0 to 1
            float kind;  // see shader_constants.h
        } plant;
    };
    float chance[4];          // its own, from 0 to 1
    float colour[3], patches; // linear light; and how much of a fish has patches, or less than 0 for a cap
    union {                   // the shader's `patch_colour`
        float patch_colour[3];
        float stem_start[3]; // of a twig, in metres
    };
    float spots; // how much of a fish is black; or for a painted koi, -1 less its place
    float gape;  // how wide a fish's mouth is, from 0 to 1; or how far a falling thing has tipped, in radians
    float height;   // above the water, in metres
    float sunk;     // from 0 to 1
    float presence; // from 0 to 1: it fades as it comes and goes
};

enum {
    POSE_VECTORS = sizeof(struct pose) / sizeof(float[4])
};

// Each is drawn by one shader, the floaters in this order.
enum pose_list {
    POSES_HALOS,
    POSES_PELLETS,
    POSES_PETALS,
    POSES_LEAVES,
    POSES_PADS,
    POSES_PICTURES, // one for each slot
    POSES_FLOWERS = POSES_PICTURES + PICTURE_COUNT - PICTURE_FLOATER,
    POSES_BALLS,
    POSES_LANTERNS,
    POSES_FISH, // the deepest first
    POSE_LISTS,
};

// Zero-initialise.
struct poses {
    struct buffer lists[POSE_LISTS];
    float absence;               // from 0 to 1, and set before composing: they fade when the server goes
    int painted_ids[MAX_GUESTS]; // likewise: of the koi in each place whose markings are known, or 0
};

// `blend` runs from 0, a tick before the tracks, to 1. Tracks that do not fit `life` give no poses.
void poses_compose(struct poses *poses, const struct life_look *life, const struct tracks *tracks,
                   float blend);
// After that. `size` is the pond's and `span` as in shading_span, in metres.
void poses_add_halos(struct poses *poses, const struct deck *halos, double tick, const double size[2],
                     double span);
// NULL if no painted koi on show has that id.
const struct pose *poses_find_painted(const struct poses *poses, int id);
void poses_destroy(struct poses *poses);
