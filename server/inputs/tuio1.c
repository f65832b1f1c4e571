// TUIO 1.1: cursors, objects and blobs, in two, two and a half, and three dimensions. Heights are passed
// over.
#include <string.h>

#include "common/mem.h"
#include "protocol/scene/tracker.h"
#include "server/inputs/protocols.h"

// Which arguments of a `set` are its position, its width and its area; 0 where it has none. Height follows
// width.
static const struct profile {
    const char *address;
    int x, width, area;
    bool is_object;
} profiles[PROFILE_TUIO2] = {
    {"/tuio/2Dcur", .x = 2},
    {"/tuio/25Dcur", .x = 2},
    {"/tuio/3Dcur", .x = 2},
    {"/tuio/2Dobj", .x = 3, .is_object = true},
    {"/tuio/25Dobj", .x = 3, .is_object = true},
    {"/tuio/3Dobj", .x = 3, .is_object = true},
    {"/tuio/2Dblb", .x = 2, .width = 5, .area = 7},
    {"/tuio/25Dblb", .x = 2, .width = 6, .area = 8},
    {"/tuio/3Dblb", .x = 2, .width = 8},
};

static int profile_of(const char *address) {
    for (int i = 0; i < COUNT_OF(profiles); i++) {
        if (strcmp(address, profiles[i].address) == 0) {
            return i;
        }
    }
    return -1;
}

static bool takes(const char *address) {
    return profile_of(address) >= 0;
}

static bool is_kind(const struct osc_message *message, const char *kind) {
    return osc_text(message, 0) && strcmp(osc_text(message, 0), kind) == 0;
}

// Speeds go unused, and some trackers make them NaN.
static bool check(const struct osc_message *message, struct error *error) {
    const struct profile *profile = &profiles[profile_of(message->address)];
    if (is_kind(message, "set")) {
        int last = profile->area ? profile->area : profile->width + 1;
        return contacts_check(message, 1, profile->x + 1, error) &&
               (!profile->width || contacts_check(message, profile->width, last, error));
    }
    if (is_kind(message, "alive") || is_kind(message, "fseq")) {
        return contacts_check(message, 1, is_kind(message, "fseq") ? 1 : message->count - 1, error);
    }
    return is_kind(message, "source") ||
           error_set(error, ERROR_BAD_REQUEST, "a %s message must be source, alive, set or fseq",
                     message->address);
}

static const char *source(const struct osc_message *message) {
    return is_kind(message, "source") ? osc_text(message, 1) : NULL;
}

static int frame(const struct osc_message *message, double *number) {
    *number = osc_number(message, 1);
    return is_kind(message, "fseq") ? profile_of(message->address) : -1;
}

static void follow(struct tracking *tracking, const struct osc_message *message, unsigned late) {
    int index = profile_of(message->address);
    const struct profile *profile = &profiles[index];
    if (late >> index & 1) {
        return;
    }
    if (is_kind(message, "alive")) {
        contacts_keep(tracking, index, message, 1);
    } else if (is_kind(message, "set")) {
        double area = profile->is_object ? TRACKER_OBJECT : 0;
        if (profile->width) {
            area =
                contacts_area(profile->area ? osc_number(message, profile->area) : 0,
                              osc_number(message, profile->width), osc_number(message, profile->width + 1));
        }
        contacts_move(tracking, index, message, (int)osc_number(message, 1), profile->x, area);
    }
}

const struct tracker_protocol tuio1_protocol = {
    .name = "TUIO", .takes = takes, .check = check, .source = source, .frame = frame, .follow = follow};
