// All that a body can sense in one tick.
#pragma once

#include "server/dents/fingertips.h"
#include "server/life/neighbours.h"
#include "server/life/route.h"

enum {
    MAX_SPLASHES = 64, // in a tick: further ones go unnoticed
    MAX_RISERS = 64,   // fish near the surface that nudge floaters
};

struct splash {
    struct vec at;
    double radius;
};

// A fingertip, in metres.
struct intruder {
    struct vec from, at;
    double radius, speed;
    double age; // seconds
    bool is_person;
    enum pace pace;
    struct vec velocity;
};

struct surroundings {
    struct clearance clearance;
    struct neighbours neighbours; // of the same sort: fish, or floaters
    struct route route;           // to the lure
    struct splash splashes[MAX_SPLASHES];
    int splash_count;
    struct intruder fingers[MAX_FINGERTIPS];
    int finger_count;
    bool has_people;                       // among the fingers
    const struct body *risers[MAX_RISERS]; // fish that are near the surface
    int riser_count;
    struct body *pellets; // MAX_PELLETS of them, or NULL
    struct truth ripples; // with no heights while the water rests
};

static inline void surroundings_add_splash(struct surroundings *around, struct vec at, double radius) {
    if (around->splash_count < MAX_SPLASHES) {
        around->splashes[around->splash_count++] = (struct splash){at, radius};
    }
}
