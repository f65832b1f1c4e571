#include "server/pond/requests.h"

#include "protocol/scene/hardware.h"
#include "server/life/food.h"
#include "server/pond/apply.h"
#include "server/pond/dry_run.h"
#include "server/pond/heights.h"
#include "server/pond/input_jobs.h"
#include "server/pond/life_report.h"
#include "server/pond/queries.h"
#include "server/pond/releases.h"
#include "server/pond/senders.h"
#include "server/pond/slow_work.h"
#include "server/pond/subscriptions.h"
#include "server/pond/timed_commands.h"
#include "server/pond/undo.h"
#include "server/pond/visitor_limits.h"
#include "server/pond/visits.h"

// Lifting changes no water, and a finger left down would count against its hand for ever.
static void lift_anyway(struct pond *pond, struct job *job, double time) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct batch_entry *entry = &job->batch.entries[i];
        if (entry->command.op == OP_TOUCH && entry->command.as.touch.phase == TOUCH_UP &&
            entry->timing.when == 0) {
            struct command lift = command_lift(entry->command.as.touch.id);
            apply_command(pond, job->sender, &lift, time, &(struct error){0});
        }
    }
}

bool requests_prepare(const struct pond *pond, struct job *job) {
    if (!input_jobs_maps_a_picture(job)) {
        input_jobs_apply_maps(&pond->water.scene, job);
    }
    return slow_work_comes_first(job, &pond->water.scene);
}

static bool begin(struct pond *pond, struct job *job, double time) {
    struct error warning;
    if (job->batch.keeps_hardware && hardware_leave_out(&pond->water.scene, &job->batch, &warning)) {
        job_warn(job, warning.message);
    }
    bool ok = input_jobs_has(job) ? input_jobs_check(pond, job, time)
                                  : !job->error.code && dry_run_check(pond, job, time);
    if (!ok) {
        if (job->error.code == ERROR_BUSY) {
            lift_anyway(pond, job, time);
        }
        return false;
    }
    job->start = pond->water.tick;
    bool timed = job->batch.timing.kind != TIMING_NOW;
    job->actor = timed && !job->sender->lasting ? senders_create_detached() : job->sender;
    if (timed) {
        job_add_to_reply(job, "start", json_number((double)job->start));
    }
    return true;
}

// Of the questions of one kind, the reply has room only for the last, so the others need not be answered.
static bool is_asked_again(const struct job *job, enum op op) {
    for (int i = job->done; i < job->batch.count; i++) {
        if (job->batch.entries[i].command.op == op) {
            return true;
        }
    }
    return false;
}

static void probe(struct pond *pond, struct job *job, const struct command *command, double time) {
    if (!is_asked_again(job, OP_PROBE)) {
        if (pond->paused || pond->water.pending.scene) {
            pond_update(pond, false, time);
        }
        job_add_to_reply(job, "heights", probes_read(&command->as.probe, &pond->water));
    }
    if (command_has(command, "every")) {
        probes_set(&pond->probes, job->sender, &command->as.probe, pond->water.tick);
    }
}

static void carry_out(struct pond *pond, struct job *job, const struct batch_entry *entry, double time) {
    const struct command *command = &entry->command;
    uint64_t due = pond_due_tick(entry->timing, job->start);
    unsigned revision = pond->scene_revision;
    struct error error;
    if (due > pond->water.tick) {
        schedule_add(&pond->schedule, due, job->actor, command, job->batch.role != ROLE_CONTROL);
    } else if (command->op == OP_STEP) {
        job->ticks_left = command->as.step.ticks;
        pond_send_keyframes(pond, time); // or someone who has just subscribed would miss the first ticks
    } else if (command->op == OP_PROBE) {
        probe(pond, job, command, time);
    } else if (command->op == OP_PICTURE && !is_asked_again(job, OP_PICTURE)) {
        queries_add_picture(pond, job, &command->as.picture);
    } else if (!(op_specs[command->op].traits & OP_READ_ONLY)) {
        const struct command allowed =
            job->batch.role == ROLE_CONTROL ? *command : visitor_limits_trim(pond, command);
        undo_note_message(pond, job, command, time);
        pond->is_playing = job->batch.timing.kind != TIMING_NOW;
        // Timed commands that came due during a step can have overtaken the dry run.
        if (!apply_command(pond, job->actor, &allowed, time, &error)) {
            job->sender->missed++;
        } else if (command->op == OP_DROP && job->batch.role != ROLE_CONTROL) {
            pond_count_use(pond, USAGE_TOUCHES);
        }
        pond->is_playing = false;
    }
    job->changed_scene |= pond->scene_revision != revision;
}

static bool work_on_commands(struct pond *pond, struct job *job, double time) {
    if (!job->actor && !begin(pond, job, time)) {
        return true;
    }
    if (job->ticks_left && job->cut_short) {
        job->ticks_left = 0;
        job_add_to_reply(job, "interrupted", cJSON_CreateTrue());
    }
    if (job->ticks_left) {
        pond_update(pond, true, time);
        timed_commands_run_due(pond, time);
        job->ticks_left--;
    }
    while (!job->ticks_left && job->done < job->batch.count) {
        carry_out(pond, job, &job->batch.entries[job->done++], time);
    }
    if (job->ticks_left) {
        return false;
    }
    requests_abandon(pond, job);
    if (pond->has_new_step) {
        history_trim(&pond->history, &pond->water.scene);
        pond->has_new_step = false;
    }
    if (pond->paused) {
        pond_update(pond, false, time);
    }
    job->tick = pond->water.tick;
    job->scene_revision = pond->scene_revision;
    return true;
}

bool requests_work(struct pond *pond, struct job *job, double time) {
    switch (job->kind) {
    case JOB_COMMANDS:
        return work_on_commands(pond, job, time);
    case JOB_STATE:
        job->tick = pond->water.tick;
        break;
    case JOB_HEIGHTS:
        pond_update(pond, false, time);
        job->tick = pond->water.tick;
        heights_write(&pond->water, job);
        break;
    default:
        subscriptions_end(pond, job->sender, time);
        input_log_leave(&pond->inputs, job->sender);
        senders_forget(pond, job->sender);
    }
    return true;
}

void requests_finish(struct pond *pond, struct job *job, double time) {
    if (job->kind == JOB_STATE) {
        queries_write_state(pond, job);
    }
    if (job->kind != JOB_COMMANDS) {
        return;
    }
    const struct command *asks[OP_COUNT] = {NULL}; // the last of each kind
    for (int i = 0; i < job->done; i++) {
        const struct command *command = &job->batch.entries[i].command;
        asks[command->op] = command;
        if (command->op == OP_SUBSCRIBE) {
            subscriptions_change(pond, job, command, time);
        }
    }
    if (asks[OP_VISIT]) {
        visits_answer(pond, job, asks[OP_VISIT]);
    }
    if (asks[OP_DRAWINGS]) {
        job_add_to_reply(job, "drawings", releases_list(pond, asks[OP_DRAWINGS]));
    }
    if (asks[OP_STATUS]) {
        queries_add_status(pond, job, time);
    }
    if (asks[OP_STATE]) {
        job_add_to_reply(job, "paused", cJSON_CreateBool(pond->paused));
    }
    if (asks[OP_STATE] && asks[OP_STATE]->as.state.parts) {
        queries_add_banks(pond, job);
    }
    if (asks[OP_USAGE]) {
        queries_add_usage(pond, job, &asks[OP_USAGE]->as.usage);
    }
    if (asks[OP_INPUTS]) {
        job_add_to_reply(
            job, "inputs",
            input_log_list(&pond->inputs, &pond->water.scene, asks[OP_INPUTS]->as.inputs.previews, time));
    }
    if (asks[OP_BODIES]) {
        if (pond->water.pending.scene || pond->life.unsettled) {
            pond_update(pond, false, time);
        }
        food_settle(&pond->life);
        job_add_to_reply(job, "list", life_report_bodies(&pond->life));
    }
    if (job->sender->missed && !job->error.code) {
        job_add_to_reply(job, "missed", cJSON_CreateNumber(job->sender->missed));
        job->sender->missed = 0;
    }
    job->hears = job->sender->hears;
    job_reply(job, job->tick);
    queries_add_scene(job);
}

void requests_abandon(struct pond *pond, struct job *job) {
    if (job->actor && job->actor != job->sender) {
        senders_release(pond, job->actor);
        job->actor = job->sender;
    }
}

bool requests_ends_step(const struct job *job, const struct job *stepping) {
    if (job->sender == stepping->sender) {
        return job->kind == JOB_LEAVE;
    }
    for (int i = 0; i < job->batch.count && !job->error.code; i++) {
        const struct batch_entry *entry = &job->batch.entries[i];
        enum op op = entry->command.op;
        if ((op == OP_PAUSE || op == OP_RESUME || op == OP_CLEAR) && entry->timing.when == 0) {
            return true;
        }
    }
    return false;
}

bool requests_is_harmless(const struct job *job) {
    for (int i = 0; i < job->batch.count && !job->error.code; i++) {
        if (!(op_specs[job->batch.entries[i].command.op].traits & OP_READ_ONLY)) {
            return false;
        }
    }
    return !job->foreign.count;
}
