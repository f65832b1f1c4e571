#include "server/pond/dry_run.h"

#include "common/log.h"
#include "protocol/outlines/mask_outline.h"
#include "protocol/scene/group.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/obstacle.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/touch_size.h"
#include "protocol/scene/wall_plan.h"
#include "server/life/roster.h"
#include "server/pond/releases.h"
#include "server/pond/undo.h"
#include "server/pond/visitor_limits.h"
#include "server/process/heartbeat.h"

#define LISTED_BODIES 20000.0 // a second, for all visitors together

struct dry_run {
    struct pond *pond;
    const struct sender *sender;
    struct scene scene;
    struct hand hand;
    bool paused;
    bool is_visitor, is_tracker;
    enum op listing; // the command whose `list` the reply will have, or OP_COUNT
    struct bill bill;
    double most_memory; // that is known to fit
    int changes;        // of the scene, that `undo` covers
    bool undoes;
    int ticks, dents, strokes, releases, scheduled;
    size_t scheduled_bytes;
};

static bool try_scheduling(struct dry_run *run, const struct command *command, uint64_t ahead,
                           struct error *error) {
    int own = run->sender->scheduled + run->scheduled - run->pond->schedule.count;
    if (run->is_visitor && (ahead > (uint64_t)VISITOR_SECONDS * TICK_RATE || own >= VISITOR_SCHEDULED ||
                            run->scheduled >= MAX_SCHEDULED / 10)) {
        return error_set(error, ERROR_FORBIDDEN,
                         "timing over %d commands, or any over %d s ahead, needs the control role",
                         VISITOR_SCHEDULED, VISITOR_SECONDS);
    }
    run->scheduled_bytes += schedule_weight(command);
    return (++run->scheduled <= MAX_SCHEDULED && run->scheduled_bytes <= MAX_SCHEDULED_BYTES) ||
           error_set(error, ERROR_LIMIT,
                     "%d timed commands of %d bytes in all may wait at once: send the rest later",
                     MAX_SCHEDULED, MAX_SCHEDULED_BYTES);
}

static bool try_now(struct dry_run *run, const struct command *command, struct error *error) {
    if (command->op == OP_CLEAR) {
        run->strokes = 0;
    } else if (command->op == OP_DROP || command->op == OP_TOUCH) {
        run->dents++;
    } else if (command->op == OP_STROKE) {
        run->dents += blob_point_count(command->as.stroke.points);
        run->strokes += command->as.stroke.duration > 0 ? 1 : 0;
    }
    if (run->dents > WATER_MAX_DENTS) {
        return error_set(error, ERROR_BUSY, "more than %d dents are waiting for one tick: slow down",
                         WATER_MAX_DENTS);
    }
    switch (command->op) {
    case OP_STROKE:
        return strokes_fit(run->strokes, run->is_visitor && command->as.stroke.duration > 0, error);
    case OP_MARKS:
        return !*command->as.marks.screen || wall_plan_has(&run->scene, command->as.marks.screen, error);
    case OP_PICTURE:
        return scene_picture(&run->scene, command->as.picture.name) ||
               error_set(error, ERROR_NOT_FOUND, "the scene has no picture of that \"name\"");
    case OP_LURE:
        return !*command->as.lure.name || group_has_fish(&run->scene, command->as.lure.name, error);
    case OP_FEED:
        return roster_check_room(&run->scene, error) &&
               (!run->is_visitor || visitor_limits_check_food(run->pond, &run->scene, error));
    case OP_RELEASE:
        return releases_check(run->pond, &run->scene, run->sender, command, run->releases++, error);
    case OP_KOI: // which may be for one that this message releases
        return run->releases || releases_check(run->pond, &run->scene, run->sender, command, 0, error);
    case OP_BODIES:
    case OP_VIEWERS:
        if (run->listing != OP_COUNT && run->listing != command->op) {
            return error_set(error, ERROR_CONFLICT,
                             "a reply has one \"list\": send bodies and viewers in two messages");
        }
        run->listing = command->op;
        return true;
    case OP_PAUSE:
    case OP_RESUME:
        run->paused = command->op == OP_PAUSE;
        return true;
    case OP_STEP:
        if (!run->paused) {
            return error_set(error, ERROR_CONFLICT, "the pond is running: send \"pause\" first");
        }
        run->ticks += command->as.step.ticks;
        return run->ticks <= MAX_STEP_TICKS ||
               error_set(error, ERROR_LIMIT, "one message may step at most %d \"ticks\" in all",
                         MAX_STEP_TICKS);
    case OP_SUBSCRIBE:
        if (command_has(command, "screen") &&
            !wall_plan_has(&run->scene, command->as.subscribe.screen, error)) {
            return false;
        }
        return run->sender->can_watch ||
               error_set(error, ERROR_BAD_REQUEST, "frames and events need a WebSocket: send this on /ws");
    case OP_PROBE:
        if (command->as.probe.every > 0 && !run->sender->lasting) {
            return error_set(error, ERROR_BAD_REQUEST, "\"every\" needs a WebSocket: send this on /ws");
        }
        return command->as.probe.every == 0 || probes_have_room(&run->pond->probes, run->sender) ||
               error_set(error, ERROR_LIMIT, "%d connections may have a probe with \"every\" at once",
                         MAX_PROBE_STREAMS);
    default:
        return true;
    }
}

static bool try_grid(struct dry_run *run, struct error *error) {
    const struct settings *settings = &run->scene.settings;
    double need = water_memory_need(&run->pond->water, settings);
    if (need <= run->most_memory) {
        return true;
    }
    run->most_memory = need;
    return water_check_room(&run->pond->water, settings, error);
}

static bool try_history(struct dry_run *run, const struct command *command, struct error *error) {
    bool undoes = command->op == OP_UNDO || command->op == OP_REDO;
    run->undoes |= undoes;
    run->changes += undoes || undo_covers(command);
    if (run->undoes && run->changes > 1) {
        return error_set(error, ERROR_CONFLICT,
                         "undo or redo must be its message's only change of the scene");
    }
    return !undoes || (undo_find_scene(run->pond, command->op, &run->scene, error) && try_grid(run, error));
}

static bool try_zone(const struct command *command, struct error *error) {
    if (command->op != OP_HOURS || !command->as.hours.zone) {
        return true;
    }
    struct zone *zone = zone_open(command->as.hours.zone, error);
    bool exists = zone != NULL;
    zone_close(zone);
    return exists;
}

static int most_fingers(const struct dry_run *run, const struct command *touch) {
    if (!run->is_visitor) {
        return MAX_FINGERS;
    }
    bool is_crowd = run->is_tracker || touch->as.touch.body == TOUCH_PERSON;
    return max_int(run->sender->most_fingers, is_crowd ? VISITOR_CONTACTS : 0);
}

static bool try_entry(struct dry_run *run, const struct batch_entry *entry, struct error *error) {
    heartbeat_beat(); // since a change to `water` can take a tenth of a second to check
    const struct command sized = touch_size_apply(&run->scene.settings, &entry->command);
    const struct command *command = &sized;
    uint64_t now = run->pond->water.tick;
    uint64_t due = pond_due_tick(entry->timing, now);
    bool later = due > now;
    if (later ? !try_scheduling(run, command, due - now, error) : !try_now(run, command, error)) {
        return false;
    }
    if (!try_history(run, command, error) || !try_zone(command, error)) {
        return false;
    }
    if (later && (entry->timing.kind == TIMING_TICK || run->is_visitor)) {
        return !run->is_visitor ||
               visitor_limits_price(&run->scene.settings, command, NULL, &(struct bill){0}, error);
    }
    struct motion motion;
    if ((command->op == OP_TOUCH &&
         !hand_touch(&run->hand, command, 0, most_fingers(run, command), &motion, error)) ||
        (run->is_visitor &&
         !visitor_limits_price(&run->scene.settings, command, &motion, &run->bill, error))) {
        return false;
    }
    if (!(op_specs[command->op].traits & OP_IN_SCENE)) {
        return true;
    }
    bool may_change_grid = command->op == OP_SET || command->op == OP_GARDEN;
    return scene_apply(&run->scene, command, 0, error) && (!may_change_grid || try_grid(run, error));
}

static bool afford_list(struct pond *pond, double time, struct error *error) {
    return token_bucket_take(&pond->listed_bodies, pond->life.count, LISTED_BODIES, LISTED_BODIES, time) ||
           error_set(error, ERROR_BUSY,
                     "visitors may list %.0f bodies a second in all: ask less often, or show a control token",
                     LISTED_BODIES);
}

static void warn(struct pond *pond, struct job *job, const char *warning, double time) {
    log_seldom(&pond->last_complaint, time, "%s", warning);
    job_warn(job, warning);
}

// Of the masks that the job puts in the scene, which its slow work has laid.
static void warn_of_pieces(struct pond *pond, struct job *job, const struct scene *scene, double time) {
    const struct layer_shape grid = measure_grid(&scene->settings);
    const struct command *command;
    for (int cursor = 0; job->has_had_first_work && (command = scene_next(scene, OP_OBSTACLE, &cursor));) {
        const struct obstacle mask = obstacle_with_size(command, &scene->settings);
        struct error warning;
        if (mask.picture && mask.revision > pond->water.scene.obstacle_revision &&
            mask_outline_warn(laid_masks_prepare(pond->water.terrain.masks, &mask, &grid), &warning)) {
            warn(pond, job, warning.message, time);
        }
    }
}

bool dry_run_check(struct pond *pond, struct job *job, double time) {
    struct dry_run run = {
        .pond = pond,
        .sender = job->sender,
        .scene = pond->water.scene,
        .hand = hand_copy(&job->sender->hand),
        .paused = pond->paused,
        .listing = OP_COUNT,
        .is_visitor = job->batch.role != ROLE_CONTROL,
        .is_tracker = job->input.protocol != NULL,
        .dents = water_dents_waiting(&pond->water),
        .strokes = pond->strokes.count,
        .scheduled = pond->schedule.count,
        .scheduled_bytes = pond->schedule.bytes,
    };
    bool ok = true;
    for (int i = 0; ok && i < job->batch.count; i++) {
        ok = try_entry(&run, &job->batch.entries[i], &job->error) || batch_blame(&job->batch, i, &job->error);
        const char *warning = obstacle_warning(&job->batch.entries[i].command, &run.scene.settings);
        if (ok && warning) {
            warn(pond, job, warning, time);
        }
    }
    ok = ok && wall_plan_check(&run.scene, &job->batch, &job->error) &&
         (!run.is_visitor || run.listing != OP_BODIES || afford_list(pond, time, &job->error)) &&
         visitor_limits_pay(pond, &job->sender->budget, &run.bill, time, &job->error);
    if (ok) {
        warn_of_pieces(pond, job, &run.scene, time);
    }
    hand_destroy(&run.hand);
    return ok;
}
