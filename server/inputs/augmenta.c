// Augmenta's own OSC, versions 1 and 2.
#include <string.h>

#include "common/mem.h"
#include "server/inputs/protocols.h"

#define LOST_SECONDS 1.0 // it sends everyone in every frame, so one who is missing has left

// Which arguments are the id, the position and the bounding box's width, which its height follows.
static const struct kind {
    const char *address;
    int id, x, width; // with no `x`, it is about the whole scene, or adds what is not used
    bool leaves;
} kinds[] = {
    {"/au/personEntered", .id = 0, .x = 3, .width = 10},
    {"/au/personUpdated", .id = 0, .x = 3, .width = 10},
    {"/au/personWillLeave", .id = 0, .leaves = true},
    {"/object/enter", .id = 1, .x = 4, .width = 11},
    {"/object/update", .id = 1, .x = 4, .width = 11},
    {"/object/leave", .id = 1, .leaves = true},
    {.address = "/au/scene"},
    {.address = "/scene"},
    {.address = "/fusion"},
    {.address = "/object/enter/extra"},
    {.address = "/object/update/extra"},
    {.address = "/object/leave/extra"},
};

// Some versions end an address with a slash.
static const struct kind *kind_of(const char *address) {
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        size_t length = strlen(kind->address);
        if (strncmp(address, kind->address, length) == 0 &&
            (!address[length] || strcmp(address + length, "/") == 0)) {
            return kind;
        }
    }
    return NULL;
}

static bool takes(const char *address) {
    return kind_of(address) != NULL;
}

static bool check(const struct osc_message *message, struct error *error) {
    const struct kind *kind = kind_of(message->address);
    return ((!kind->x && !kind->leaves) || contacts_check(message, kind->id, kind->id, error)) &&
           (!kind->x || (contacts_check(message, kind->x, kind->x + 1, error) &&
                         contacts_check(message, kind->width, kind->width + 1, error)));
}

static void follow(struct tracking *tracking, const struct osc_message *message, unsigned late) {
    (void)late;
    const struct kind *kind = kind_of(message->address);
    struct contacts *contacts = tracking->contacts;
    if (kind->x) {
        contacts->repeats = true;
        contacts_move(
            tracking, PROFILE_AUGMENTA, message, (int)osc_number(message, kind->id), kind->x,
            contacts_area(0, osc_number(message, kind->width), osc_number(message, kind->width + 1)));
    }
    for (int i = contacts->count - 1; i >= 0; i--) {
        struct contact *contact = &contacts->all[i];
        if ((kind->leaves && contact->id == osc_number(message, kind->id)) ||
            tracking->now > contact->seen + LOST_SECONDS) {
            contacts_leave(tracking, PROFILE_AUGMENTA, contact);
        }
    }
}

const struct tracker_protocol augmenta_protocol = {
    .name = "Augmenta", .takes = takes, .check = check, .follow = follow};
