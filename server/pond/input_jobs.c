#include "server/pond/input_jobs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/osc/osc_address.h"
#include "protocol/osc/osc_commands.h"
#include "protocol/osc/osc_pattern.h"
#include "protocol/scene/map.h"
#include "protocol/scene/touch_size.h"
#include "protocol/scene/tracker.h"
#include "server/pond/dry_run.h"
#include "server/pond/visitor_limits.h"

// What a crowd's dents are multiplied by: each time that they cost too much, with each frame, and at the
// least.
#define SOFTER 0.8
#define FIRMER 1.01
#define SOFTEST 0.05

// The first that its commands name, or NULL.
static const char *named_tracker(const struct job *job) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op == OP_TOUCH && *command->as.touch.tracker) {
            return command->as.touch.tracker;
        }
        if (command->op == OP_PREVIEW) {
            return command->as.preview.tracker;
        }
    }
    return NULL;
}

bool input_jobs_has(const struct job *job) {
    return job->input.protocol || (!job->error.code && named_tracker(job));
}

bool input_jobs_maps_a_picture(const struct job *job) {
    return job->foreign.count && job->batch.role == ROLE_CONTROL &&
           memmem(job->foreign.bytes, job->foreign.size, "data:", strlen("data:"));
}

void input_jobs_apply_maps(const struct scene *scene, struct job *job) {
    if (job->foreign.count && !job->error.code && !job->has_maps_applied) {
        job->has_maps_applied = true;
        map_apply(scene, &job->foreign, &job->batch, &job->warning, &job->error);
    }
}

static void log_controls(const struct job *job, struct logged_input *logged) {
    for (int i = 0; i < job->foreign.count; i++) {
        const struct osc_message *message = &job->foreign.messages[i];
        if (message->count && !osc_address_is_hold(message->address)) {
            input_log_control(logged, message);
        }
    }
}

// A name that is a pattern makes a command for each item that it matches.
static bool expand_names(const struct scene *scene, struct job *job) {
    struct batch *batch = &job->batch;
    for (int i = 0, count = batch->count; i < count; i++) {
        struct batch_entry entry = batch->entries[i];
        if (!entry.command.merges || !osc_is_pattern(command_name(&entry.command))) {
            continue;
        }
        char pattern[NAME_MAX_BYTES + 1];
        memcpy(pattern, command_name(&entry.command), sizeof pattern);
        int before = batch->count;
        const struct command *item;
        for (int cursor = 0; (item = scene_next(scene, entry.command.op, &cursor));) {
            if (osc_pattern_matches(pattern, command_name(item))) {
                memcpy(command_name(&entry.command), command_name(item), sizeof pattern);
                batch_add_copy(batch, &entry);
            }
        }
        if (batch->count == before) {
            error_format(&job->warning, ERROR_NOT_FOUND, "no %s has a name like %s",
                         op_specs[entry.command.op].name, pattern);
        }
        fields_release(op_specs[entry.command.op].fields, &entry.command.as);
        batch->entries[i].command = command_make(OP_WAIT);
        if (batch->count > OSC_MAX_COMMANDS) {
            return error_set(&job->error, ERROR_TOO_LARGE, "its patterns make over %d commands",
                             OSC_MAX_COMMANDS);
        }
    }
    return true;
}

static bool reports_feet(const struct tracker *tracker, const struct job *job,
                         const struct settings *settings) {
    return tracker->contacts == CONTACTS_FEET ||
           (job->input.renumbers && (tracker->contacts == CONTACTS_PEOPLE ||
                                     (tracker->contacts == CONTACTS_AUTO && settings->wading)));
}

static void place_touches(struct pond *pond, struct job *job, struct logged_input *logged, double time) {
    const struct scene *scene = &pond->water.scene;
    for (int i = 0; i < job->batch.count; i++) {
        struct command *command = &job->batch.entries[i].command;
        const struct touch sent = command->as.touch;
        if (command->op != OP_TOUCH || (!*sent.tracker && !job->input.is_tracker)) {
            continue;
        }
        struct tracker tracker =
            tracker_find(scene, *sent.tracker ? sent.tracker : job->input.source, job->input.address);
        if (tracker_ignores(&tracker, &sent)) {
            *command = command_make(OP_WAIT);
            continue;
        }
        if (tracker_lacks_view(&tracker, &sent)) {
            error_format(&job->warning, ERROR_OUT_OF_RANGE,
                         "a contact is at %g, %g, which looks like pixels or metres: give its tracker a "
                         "\"view\", or calibrate it in /admin",
                         sent.x, sent.y);
        }
        bool is_down = hand_find(&job->sender->hand, sent.id) || feet_has(&pond->feet, job->sender, sent.id);
        tracker_place(&tracker, &scene->settings, is_down, command);
        if (job->batch.role != ROLE_CONTROL) { // a tracker cannot be told to send less
            command->as.touch.radius =
                fmin(command->as.touch.radius, visitor_limits_radius(&scene->settings));
        }
        input_log_contact(logged, &sent, &command->as.touch);
        if (reports_feet(&tracker, job, &scene->settings) && job->batch.entries[i].timing.when == 0) {
            feet_take(&pond->feet, job->sender, &command->as.touch, &job->warning);
            // It may be down as a finger, from before the tracker was known to report feet.
            *command = hand_find(&job->sender->hand, sent.id) ? command_lift(sent.id) : command_make(OP_WAIT);
        } else {
            feet_lift(&pond->feet, job->sender, sent.id); // and the other way round
        }
    }
    feet_gather(&pond->feet, job->sender, &scene->settings, time, &job->batch);
}

static void answer_previews(struct pond *pond, struct job *job, struct logged_input *logged, double time) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op != OP_PREVIEW) {
            continue;
        }
        cJSON *answer = cJSON_CreateObject();
        cJSON_AddBoolToObject(answer, "wanted",
                              input_log_preview(&pond->inputs, logged, &command->as.preview, time));
        struct command tracker = {
            OP_TRACKER,
            .as.tracker = tracker_find(&pond->water.scene, command->as.preview.tracker, job->input.address)};
        command_give(&tracker, "mask");
        fields_write(op_specs[OP_TRACKER].fields, tracker.given, &tracker.as, answer);
        job_add_to_reply(job, "preview", answer);
    }
}

static void soften(const struct pond *pond, struct job *job, double factor) {
    for (int i = 0; i < job->batch.count; i++) {
        struct command *command = &job->batch.entries[i].command;
        if (command->op == OP_TOUCH && command->as.touch.phase != TOUCH_UP) {
            command->as.touch.depth =
                factor * touch_size_apply(&pond->water.scene.settings, command).as.touch.depth;
            command_give(command, "depth");
        }
    }
}

// A crowd that costs too much makes shallower dents, rather than lose its frames.
static bool check_crowd(struct pond *pond, struct job *job, double time) {
    double strength = fmin((1 - job->sender->softening) * FIRMER, 1);
    soften(pond, job, strength);
    bool ok;
    while (!(ok = dry_run_check(pond, job, time)) && job->error.code == ERROR_BUSY && strength > SOFTEST) {
        job->error = (struct error){0};
        strength *= SOFTER;
        soften(pond, job, SOFTER);
    }
    job->sender->softening = 1 - strength;
    return ok;
}

// OSC and TUIO cannot show a token.
static void advise_on_role(struct error *error) {
    char *advice = strstr(error->message, ": show a token");
    advice = advice ? advice : strstr(error->message, ", or show a control token");
    if (advice || error->code == ERROR_FORBIDDEN) {
        size_t length = advice ? (size_t)(advice - error->message) : strlen(error->message);
        snprintf(error->message + length, sizeof error->message - length,
                 "; to allow it, start the server with --udp-role control");
    }
}

bool input_jobs_check(struct pond *pond, struct job *job, double time) {
    bool has_tokens = !job->input.protocol;
    if (has_tokens) {
        job->input.protocol = "touch";
        snprintf(job->input.source, sizeof job->input.source, "%s", named_tracker(job));
        snprintf(job->input.address, sizeof job->input.address, "%s",
                 job->sender->address ? job->sender->address : "");
    }
    struct logged_input *logged =
        input_log_begin(&pond->inputs, job, has_tokens || job->input.is_tracker, time);
    log_controls(job, logged);
    bool ok = !job->error.code && (has_tokens || expand_names(&pond->water.scene, job));
    if (ok) {
        answer_previews(pond, job, logged, time);
        place_touches(pond, job, logged, time);
        bool is_crowd = (has_tokens || job->input.is_tracker) && job->batch.role != ROLE_CONTROL;
        ok = is_crowd ? check_crowd(pond, job, time) : dry_run_check(pond, job, time);
    }
    if (!ok && !has_tokens) {
        advise_on_role(&job->error);
    }
    if (!ok) {
        input_log_problem(&pond->inputs, logged, &job->error, time);
    }
    if (job->warning.code) {
        input_log_problem(&pond->inputs, logged, &job->warning, time);
    }
    return ok;
}
