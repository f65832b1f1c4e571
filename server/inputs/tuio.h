// TUIO 1.1: follows one tracker's contacts, and turns their changes into touches in the tracker's view.
#pragma once

#include "protocol/commands/batch.h"
#include "server/inputs/osc_packet.h"

enum {
    TUIO_PROFILES = 3, // cursors, objects and blobs
    TUIO_MAX_CONTACTS = 256,
};

// Zero-initialise.
struct tuio {
    struct contact {
        int id;
        unsigned profiles; // in which it is alive: one thing may be both an object and a blob
        double area;       // as in struct touch
    } contacts[TUIO_MAX_CONTACTS];
    int count;
    bool has_frame[TUIO_PROFILES];
    double frames[TUIO_PROFILES];
};

// The name that the packet gives its tracker, or "".
const char *tuio_source(const struct osc_packet *packet);
// A packet that is malformed changes nothing. One that is late is passed over.
bool tuio_read(struct tuio *tuio, const struct osc_packet *packet, struct batch *batch, struct error *error);
