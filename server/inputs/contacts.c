#include "server/inputs/contacts.h"

#include "common/maths.h"

// A frame that is further behind than this, or comes after a longer silence, is from a tracker that has
// restarted.
#define MOST_FRAMES_LATE 100
#define MOST_SECONDS_LATE 0.3

bool contacts_check(const struct osc_message *message, int first, int last, struct error *error) {
    for (int i = first; i <= last; i++) {
        if (!(fabs(osc_number(message, i)) <= INT32_MAX)) {
            return error_set(error, ERROR_BAD_REQUEST,
                             "a %.60s message lacks an argument, or has a wrong one", message->address);
        }
    }
    return true;
}

bool contacts_is_late(const struct tracking *tracking, int profile, double frame) {
    struct last_frame *last = &tracking->contacts->frames[profile];
    double behind = last->number - frame;
    // Frames count from 0 or 1, and -1 is for one that says nothing new.
    if (frame > 1 && behind > 0 && behind <= MOST_FRAMES_LATE &&
        tracking->now < last->time + MOST_SECONDS_LATE) {
        error_format(tracking->warning, ERROR_CONFLICT, "a frame came after a later one");
        return true;
    }
    if (frame != -1) {
        *last = (struct last_frame){frame, tracking->now};
    }
    return false;
}

static struct contact *find_or_add(struct contacts *contacts, int id) {
    for (int i = 0; i < contacts->count; i++) {
        if (contacts->all[i].id == id) {
            return &contacts->all[i];
        }
    }
    if (contacts->count == MAX_CONTACTS) {
        return NULL;
    }
    contacts->all[contacts->count] = (struct contact){.id = id};
    return &contacts->all[contacts->count++];
}

void contacts_move(const struct tracking *tracking, int profile, const struct osc_message *message, int id,
                   int x, double area) {
    struct contact *contact = find_or_add(tracking->contacts, id);
    if (!contact) {
        error_format(tracking->warning, ERROR_LIMIT, "a tracker may have %d contacts at once", MAX_CONTACTS);
        return;
    }
    contact->profiles |= 1U << profile;
    contact->seen = tracking->now;
    if (area > 0 || contact->area == 0) { // an object takes the size of its blob
        contact->area = area;
    }
    struct command touch = command_lift(id);
    touch.as.touch.phase = TOUCH_MOVE;
    touch.as.touch.x = osc_number(message, x);
    touch.as.touch.y = osc_number(message, x + 1);
    touch.as.touch.area = contact->area;
    touch.as.touch.glide = true;
    command_give(&touch, "x");
    command_give(&touch, "y");
    command_give(&touch, "glide");
    batch_insert(tracking->batch, tracking->batch->count)->command = touch;
}

double contacts_area(double area, double width, double height) {
    return area > 0 ? area : PI / 4 * fabs(width * height);
}

void contacts_leave(const struct tracking *tracking, int profile, struct contact *contact) {
    contact->profiles &= ~(1U << profile);
    if (!contact->profiles) {
        batch_insert(tracking->batch, tracking->batch->count)->command = command_lift(contact->id);
        *contact = tracking->contacts->all[--tracking->contacts->count];
    }
}

void contacts_keep(const struct tracking *tracking, int profile, const struct osc_message *alive, int first) {
    for (int i = tracking->contacts->count - 1; i >= 0; i--) {
        struct contact *contact = &tracking->contacts->all[i];
        int listed = first;
        while (listed < alive->count && alive->arguments[listed].number != contact->id) {
            listed++;
        }
        if (listed < alive->count) {
            contact->profiles |= 1U << profile;
        } else {
            contacts_leave(tracking, profile, contact);
        }
    }
}
