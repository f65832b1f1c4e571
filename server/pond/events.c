#include "server/pond/events.h"

#include <string.h>

void events_set_hearing(struct events *events, struct sender *sender, unsigned hears) {
    for (int kind = 0; kind < EVENT_KINDS; kind++) {
        events->listeners[kind] += (int)(hears >> kind & 1) - (int)(sender->hears >> kind & 1);
    }
    sender->hears = hears;
}

static struct job *begin_item(struct events *events, int kind) {
    if (events->gathered[kind]) {
        buffer_printf(&events->gathered[kind]->result, ",");
    } else {
        events->gathered[kind] = job_create(JOB_EVENT, NULL);
    }
    return events->gathered[kind];
}

static void gather(struct events *events, int kind, const struct command *command) {
    if (events->listeners[kind]) {
        struct job *job = begin_item(events, kind);
        long_text_append_command(&job->opening, &job->result, command, NULL);
    }
}

void events_note_life(struct events *events, cJSON *deeds) {
    while (deeds && deeds->child) {
        json_flush(cJSON_DetachItemViaPointer(deeds, deeds->child), &begin_item(events, EVENT_LIFE)->result);
    }
    cJSON_Delete(deeds);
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
        memcpy(told.as.touch.colour, command->as.touch.colour, sizeof told.as.touch.colour);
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

static void wrap_items(struct job *job, const char *name, uint64_t tick) {
    const bool is_long = job->opening.size > 0;
    struct buffer head = {0};
    buffer_printf(&head, "{\"event\":\"%s\",\"tick\":%llu,\"%s\":[", name, (unsigned long long)tick, name);
    long_text_prepend(&job->opening, &head);
    buffer_destroy(&head);
    buffer_printf(&job->result, "]}");
    if (!is_long) {
        long_text_flatten(&job->opening, &job->result);
    }
}

struct job *events_take(struct events *events, uint64_t tick) {
    for (int kind = 0; kind < EVENT_KINDS; kind++) {
        struct job *job = events->gathered[kind];
        if (job) {
            wrap_items(job, event_names[kind], tick);
            events->gathered[kind] = NULL;
            job->hears = 1U << kind;
            return job;
        }
    }
    return NULL;
}
