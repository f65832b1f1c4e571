#include "server/pond/events.h"

void events_set_hearing(struct events *events, struct sender *sender, unsigned hears) {
    for (int kind = 0; kind < EVENT_KINDS; kind++) {
        events->listeners[kind] += (int)(hears >> kind & 1) - (int)(sender->hears >> kind & 1);
    }
    sender->hears = hears;
}

static void gather(struct events *events, int kind, const struct command *command) {
    if (events->listeners[kind]) {
        events->gathered[kind] = events->gathered[kind] ? events->gathered[kind] : cJSON_CreateArray();
        cJSON_AddItemToArray(events->gathered[kind], command_to_json(command));
    }
}

void events_note(struct events *events, const struct command *command, const struct motion *motion) {
    struct command told = *command;
    if (motion) {
        // Told in full, and under an id of its own, it needs no connection to make sense.
        const struct finger *finger = &motion->finger;
        int phase = motion->kind == MOTION_LANDS ? TOUCH_DOWN : command->as.touch.phase;
        told.as.touch = (struct touch){.id = finger->serial,
                                       .phase = phase,
                                       .x = finger->at[0],
                                       .y = finger->at[1],
                                       .radius = finger->radius,
                                       .depth = finger->depth,
                                       .glide = command->as.touch.glide,
                                       .body = finger->body};
        for (const char *const *key = (const char *const[]){"id", "phase", "x", "y", "radius", "depth", NULL};
             *key; key++) {
            command_give(&told, *key);
        }
        if (finger->body == TOUCH_PERSON) {
            command_give(&told, "body");
        }
        gather(events, EVENT_TOUCHES, &told);
    }
    if (command->op == OP_CLEAR && command->as.clear.what == CLEAR_SCHEDULE) {
        told.as.clear.what = CLEAR_RIPPLES; // or it would cut short its own replay
    }
    gather(events, EVENT_COMMANDS, &told);
}

struct job *events_make(const char *name, uint64_t tick, const char *key, cJSON *value) {
    struct job *job = job_create(JOB_EVENT, NULL);
    cJSON *event = cJSON_CreateObject();
    cJSON_AddStringToObject(event, "event", name);
    cJSON_AddItemToObject(event, "tick", json_number((double)tick));
    cJSON_AddItemToObject(event, key, value);
    json_flush(event, &job->result);
    return job;
}

struct job *events_take(struct events *events, uint64_t tick) {
    for (int kind = 0; kind < EVENT_KINDS; kind++) {
        if (events->gathered[kind]) {
            struct job *job = events_make(event_names[kind], tick, event_names[kind], events->gathered[kind]);
            events->gathered[kind] = NULL;
            job->hears = 1U << kind;
            return job;
        }
    }
    return NULL;
}
