// TUIO 2.0: pointers, tokens and bounds.
#include <string.h>

#include "protocol/scene/tracker.h"
#include "server/inputs/protocols.h"

// The arguments that are used, after the session's id.
enum {
    FRAME_SOURCE = 3,
    POINTER_X = 3, // and a token's
    BOUNDS_X = 1,
    BOUNDS_WIDTH = 4, // then height, and area
};

static bool is(const char *address, const char *kind) {
    return strncmp(address, "/tuio2/", strlen("/tuio2/")) == 0 &&
           strcmp(address + strlen("/tuio2/"), kind) == 0;
}

static bool takes(const char *address) {
    return is(address, "frm") || is(address, "alv") || is(address, "ptr") || is(address, "tok") ||
           is(address, "bnd");
}

static bool check(const struct osc_message *message, struct error *error) {
    if (is(message->address, "frm") || is(message->address, "alv")) {
        return contacts_check(message, 0, is(message->address, "frm") ? 0 : message->count - 1, error);
    }
    return is(message->address, "bnd") ? contacts_check(message, 0, BOUNDS_X + 1, error) &&
                                             contacts_check(message, BOUNDS_WIDTH, BOUNDS_WIDTH + 2, error)
                                       : contacts_check(message, 0, POINTER_X + 1, error);
}

static const char *source(const struct osc_message *message) {
    return is(message->address, "frm") ? osc_text(message, FRAME_SOURCE) : NULL;
}

static int frame(const struct osc_message *message, double *number) {
    *number = osc_number(message, 0);
    return is(message->address, "frm") ? PROFILE_TUIO2 : -1;
}

static void follow(struct tracking *tracking, const struct osc_message *message, unsigned late) {
    if (late >> PROFILE_TUIO2 & 1 || is(message->address, "frm")) {
        return;
    }
    if (is(message->address, "alv")) {
        contacts_keep(tracking, PROFILE_TUIO2, message, 0);
        return;
    }
    int id = (int)osc_number(message, 0);
    if (is(message->address, "bnd")) {
        double area = contacts_area(osc_number(message, BOUNDS_WIDTH + 2), osc_number(message, BOUNDS_WIDTH),
                                    osc_number(message, BOUNDS_WIDTH + 1));
        contacts_move(tracking, PROFILE_TUIO2, message, id, BOUNDS_X, area);
    } else {
        contacts_move(tracking, PROFILE_TUIO2, message, id, POINTER_X,
                      is(message->address, "tok") ? TRACKER_OBJECT : 0);
    }
}

const struct tracker_protocol tuio2_protocol = {
    .name = "TUIO 2", .takes = takes, .check = check, .source = source, .frame = frame, .follow = follow};
