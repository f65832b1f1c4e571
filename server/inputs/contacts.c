#include "server/inputs/contacts.h"

#include "common/maths.h"
#include "protocol/scene/tracker.h"

// A frame that is further behind than this, or comes after a longer silence, is from a tracker that has
// restarted.
#define MOST_FRAMES_LATE 100
#define MOST_SECONDS_LATE 0.3
// A tracker that tells of a contact this often and for this long, though it only jitters, never falls silent.
#define JITTER 0.01 // of the view
#define JITTER_SECONDS 1.5
#define RENUMBERING_SECONDS 4.0 // of contacts that keep their ids, after which a flicker is forgotten
enum {
    JITTER_MESSAGES = 15,
    IDLE_FRAMES = 3, // in a row with nothing new, which show the same. A frame may take three packets
    // In a row, in which contacts gave way to new ones at once. Quick taps can do that, but objects cannot.
    RENUMBERED_FRAMES = 5,
};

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

static void note_news(struct tracking *tracking, struct contact *contact, const struct osc_message *message) {
    double arguments = 0;
    for (int i = 0; i < message->count; i++) {
        arguments += isfinite(osc_number(message, i)) ? (i + 1) * osc_number(message, i) : 0;
    }
    tracking->has_newcomer |= contact->messages == 0;
    tracking->has_news |= contact->messages == 0 || arguments != contact->arguments;
    contact->arguments = arguments;
    contact->messages = min_int(contact->messages + 1, 2);
}

static bool only_jitters(struct contact *contact, const struct touch *touch, double now) {
    double range = fmax(fmax(fabs(touch->x), fabs(touch->y)), 1); // for a view in pixels or metres
    if (!contact->rest_messages ||
        hypot(touch->x - contact->rest[0], touch->y - contact->rest[1]) > JITTER * range) {
        contact->rest[0] = touch->x;
        contact->rest[1] = touch->y;
        contact->rest_began = now;
        contact->rest_messages = 0;
    }
    contact->rest_messages = min_int(contact->rest_messages + 1, JITTER_MESSAGES);
    // An object may be turning on the spot.
    return contact->rest_messages == JITTER_MESSAGES && now > contact->rest_began + JITTER_SECONDS &&
           !contact->is_object;
}

void contacts_move(struct tracking *tracking, int profile, const struct osc_message *message, int id, int x,
                   double area) {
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
    contact->is_object |= area == TRACKER_OBJECT;
    struct command touch = command_move(id, osc_number(message, x), osc_number(message, x + 1));
    touch.as.touch.area = contact->area;
    touch.as.touch.profile = area == TRACKER_OBJECT ? CONTACT_OBJECT
                             : area > 0             ? CONTACT_BLOB
                                                    : CONTACT_CURSOR;
    touch.as.touch.is_tagged = contact->is_object;
    touch.as.touch.glide = true;
    command_give(&touch, "glide");
    note_news(tracking, contact, message);
    tracking->contacts->repeats |= only_jitters(contact, &touch.as.touch, tracking->now);
    batch_insert(tracking->batch, tracking->batch->count)->command = touch;
}

double contacts_area(double area, double width, double height) {
    return area > 0 ? area : PI / 4 * fabs(width * height);
}

void contacts_leave(struct tracking *tracking, int profile, struct contact *contact) {
    contact->profiles &= ~(1U << profile);
    if (!contact->profiles) {
        tracking->has_news = true;
        bool was_brief = contact->messages == 1 && tracking->now < contact->seen + MOST_SECONDS_LATE;
        tracking->brief_contacts += was_brief;
        tracking->brief_objects += was_brief && contact->is_object;
        batch_insert(tracking->batch, tracking->batch->count)->command = command_lift(contact->id);
        *contact = tracking->contacts->all[--tracking->contacts->count];
    }
}

void contacts_keep(struct tracking *tracking, int profile, const struct osc_message *alive, int first) {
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

void contacts_learn(const struct tracking *tracking, bool is_new_frame) {
    struct contacts *contacts = tracking->contacts;
    if (tracking->has_news || !contacts->count) {
        contacts->idle_frames = 0;
    } else if (is_new_frame && !contacts->repeats) {
        contacts->repeats = ++contacts->idle_frames >= IDLE_FRAMES;
    }
    if (tracking->has_newcomer) {
        contacts->renumbered_frames =
            tracking->brief_contacts ? min_int(contacts->renumbered_frames + 1, RENUMBERED_FRAMES) : 0;
    }
    bool shows_it = tracking->has_newcomer &&
                    (tracking->brief_objects || contacts->renumbered_frames == RENUMBERED_FRAMES);
    if (shows_it || !contacts->count) {
        contacts->renumbered = tracking->now;
    }
    contacts->renumbers =
        shows_it || (contacts->renumbers && tracking->now < contacts->renumbered + RENUMBERING_SECONDS);
    contacts->repeats |= contacts->renumbered_frames == RENUMBERED_FRAMES;
}
