#include "server/inputs/tuio.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/scene/tracker.h"

#define RESTART_GAP 100 // frames

enum profile {
    CURSOR,
    OBJECT,
    BLOB
};

static const struct {
    const char *address;
    int x, count; // where a `set` has its position, and how many arguments
} profiles[TUIO_PROFILES] = {
    [CURSOR] = {"/tuio/2Dcur", 2, 7},
    [OBJECT] = {"/tuio/2Dobj", 3, 11},
    [BLOB] = {"/tuio/2Dblb", 2, 13},
};

static bool is_kind(const struct osc_message *message, const char *kind) {
    return osc_text(message, 0) && strcmp(osc_text(message, 0), kind) == 0;
}

static int profile_of(const struct osc_message *message) {
    for (int i = 0; i < TUIO_PROFILES; i++) {
        if (strcmp(message->address, profiles[i].address) == 0) {
            return i;
        }
    }
    return -1;
}

const char *tuio_source(const struct osc_packet *packet) {
    for (int i = 0; i < packet->count; i++) {
        if (is_kind(&packet->messages[i], "source") && osc_text(&packet->messages[i], 1)) {
            return osc_text(&packet->messages[i], 1);
        }
    }
    return "";
}

static bool check(const struct osc_message *message, struct error *error) {
    int profile = profile_of(message);
    if (profile < 0) {
        return strncmp(message->address, "/tuio/", strlen("/tuio/")) == 0 ||
               error_set(error, ERROR_UNKNOWN_OP, "\"%.60s\" is no TUIO 1.1 address", message->address);
    }
    bool set = is_kind(message, "set");
    bool ok = set ? message->count >= profiles[profile].count
                  : is_kind(message, "alive") || (is_kind(message, "fseq") && message->count == 2);
    for (int i = 1; ok && i < (set ? profiles[profile].count : message->count); i++) {
        // Speeds go unused, and some trackers make them NaN.
        bool used = !set || i <= profiles[profile].x + 1 || (profile == BLOB && i <= 7);
        ok = !used || fabs(osc_number(message, i)) <= INT32_MAX;
    }
    return ok || is_kind(message, "source") ||
           error_set(error, ERROR_BAD_REQUEST, "a %s message lacks an argument, or has a wrong one",
                     message->address);
}

static bool is_late(struct tuio *tuio, int profile, double frame) {
    double behind = tuio->frames[profile] - frame;
    if (frame == -1) {
        return false;
    }
    if (tuio->has_frame[profile] && behind > 0 && behind <= RESTART_GAP) {
        return true;
    }
    tuio->has_frame[profile] = true;
    tuio->frames[profile] = frame;
    return false;
}

static struct contact *find(struct tuio *tuio, int id) {
    for (int i = 0; i < tuio->count; i++) {
        if (tuio->contacts[i].id == id) {
            return &tuio->contacts[i];
        }
    }
    return NULL;
}

static void follow_alive(struct tuio *tuio, int profile, const struct osc_message *alive,
                         struct batch *batch) {
    for (int i = 0; i < tuio->count; i++) {
        tuio->contacts[i].profiles &= ~(1U << profile);
    }
    for (int i = 1; i < alive->count; i++) {
        int id = (int)osc_number(alive, i);
        struct contact *contact = find(tuio, id);
        if (contact) {
            contact->profiles |= 1U << profile;
        }
    }
    for (int i = tuio->count - 1; i >= 0; i--) {
        if (!tuio->contacts[i].profiles) {
            batch_insert(batch, batch->count)->command = command_lift(tuio->contacts[i].id);
            tuio->contacts[i] = tuio->contacts[--tuio->count];
        }
    }
}

static void follow_set(struct tuio *tuio, int profile, const struct osc_message *set, struct batch *batch) {
    int id = (int)osc_number(set, 1);
    struct contact *contact = find(tuio, id);
    if (!contact && tuio->count == TUIO_MAX_CONTACTS) {
        return;
    }
    if (!contact) {
        contact = &tuio->contacts[tuio->count++];
        *contact = (struct contact){.id = id};
    }
    contact->profiles |= 1U << profile;
    if (profile == BLOB) {
        double ellipse = PI / 4 * osc_number(set, 5) * osc_number(set, 6);
        contact->area = clamp(osc_number(set, 7) > 0 ? osc_number(set, 7) : ellipse, 0, 1);
    } else if (profile == OBJECT && !(contact->profiles & 1U << BLOB)) {
        contact->area = TRACKER_OBJECT;
    }
    struct command touch = command_lift(id);
    touch.as.touch.phase = TOUCH_MOVE;
    touch.as.touch.x = osc_number(set, profiles[profile].x);
    touch.as.touch.y = osc_number(set, profiles[profile].x + 1);
    touch.as.touch.area = contact->area;
    command_give(&touch, "x");
    command_give(&touch, "y");
    touch.as.touch.glide = true;
    command_give(&touch, "glide");
    batch_insert(batch, batch->count)->command = touch;
}

bool tuio_read(struct tuio *tuio, const struct osc_packet *packet, struct batch *batch, struct error *error) {
    const struct osc_message *end = packet->messages + packet->count;
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        if (!check(message, error)) {
            return false;
        }
    }
    bool late[TUIO_PROFILES] = {false};
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        int profile = profile_of(message);
        if (profile >= 0 && is_kind(message, "fseq")) {
            late[profile] = is_late(tuio, profile, osc_number(message, 1));
        }
    }
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        int profile = profile_of(message);
        if (profile >= 0 && !late[profile] && is_kind(message, "alive")) {
            follow_alive(tuio, profile, message, batch);
        } else if (profile >= 0 && !late[profile] && is_kind(message, "set")) {
            follow_set(tuio, profile, message, batch);
        }
    }
    return true;
}
