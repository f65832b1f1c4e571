// The trackers' protocols. Each checks a message, and then follows it; tracking.c finds which is whose.
#pragma once

#include "server/inputs/contacts.h"

struct tracker_protocol {
    const char *name;
    bool (*takes)(const char *address);
    bool (*check)(const struct osc_message *message, struct error *error);
    // The tracker's name, if this message gives one; and the profile and number of a frame, or else -1.
    const char *(*source)(const struct osc_message *message);
    int (*frame)(const struct osc_message *message, double *number);
    // `late` has a bit for each profile whose frame in this packet has been overtaken.
    void (*follow)(struct tracking *tracking, const struct osc_message *message, unsigned late);
};

extern const struct tracker_protocol tuio1_protocol, tuio2_protocol, augmenta_protocol;
