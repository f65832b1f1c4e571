#include "server/pond/dry_run.h"

#include "protocol/scene/wall_plan.h"
#include "server/pond/visitor_limits.h"

struct trial {
    const struct pond *pond;
    const struct visitor *visitor;
    struct scene scene;
    struct hand hand;
    bool paused;
    bool guest;
    double cost;
    double most_cells; // that are known to fit
    int ticks, dents, strokes, scheduled;
    size_t scheduled_bytes;
};

static bool try_scheduling(struct trial *trial, const struct command *command, uint64_t ahead,
                           struct error *error) {
    int own = trial->visitor->scheduled + trial->scheduled - trial->pond->schedule.count;
    if (trial->guest && (ahead > (uint64_t)GUEST_SECONDS * TICK_RATE || own >= GUEST_SCHEDULED ||
                         trial->scheduled >= MAX_SCHEDULED / 10)) {
        return error_set(error, ERROR_FORBIDDEN,
                         "timing over %d commands, or any over %d s ahead, needs the control role",
                         GUEST_SCHEDULED, GUEST_SECONDS);
    }
    trial->scheduled_bytes += schedule_weight(command);
    return (++trial->scheduled <= MAX_SCHEDULED && trial->scheduled_bytes <= MAX_SCHEDULED_BYTES) ||
           error_set(error, ERROR_LIMIT,
                     "%d timed commands of %d bytes in all may wait at once: send the rest later",
                     MAX_SCHEDULED, MAX_SCHEDULED_BYTES);
}

static bool try_now(struct trial *trial, const struct command *command, struct error *error) {
    trial->strokes *= command->op != OP_CLEAR;
    trial->strokes += command->op == OP_STROKE && command->as.stroke.duration > 0;
    trial->dents += command->op == OP_STROKE ? blob_point_count(command->as.stroke.points)
                                             : command->op == OP_DROP || command->op == OP_TOUCH;
    if (trial->dents > WATER_MAX_DENTS) {
        return error_set(error, ERROR_BUSY, "more than %d dents are waiting for one tick: slow down",
                         WATER_MAX_DENTS);
    }
    switch (command->op) {
    case OP_STROKE:
        return strokes_fit(trial->strokes, trial->guest && command->as.stroke.duration > 0, error);
    case OP_PICTURE:
        return look_picture(&trial->scene.look, command->as.picture.name) ||
               error_set(error, ERROR_NOT_FOUND, "the look has no picture of that \"name\"");
    case OP_PAUSE:
    case OP_RESUME:
        trial->paused = command->op == OP_PAUSE;
        return true;
    case OP_STEP:
        if (!trial->paused) {
            return error_set(error, ERROR_CONFLICT, "the pond is running: send \"pause\" first");
        }
        return (trial->ticks += command->as.step.ticks) <= MAX_STEP_TICKS ||
               error_set(error, ERROR_LIMIT, "one message may step at most %d \"ticks\" in all",
                         MAX_STEP_TICKS);
    case OP_SUBSCRIBE:
        if (command_has(command, "screen") &&
            !wall_plan_has(&trial->scene, command->as.subscribe.screen, error)) {
            return false;
        }
        return trial->visitor->can_watch ||
               error_set(error, ERROR_BAD_REQUEST, "frames and events need a WebSocket: send this on /ws");
    case OP_PROBE:
        if (command->as.probe.every > 0 && !trial->visitor->lasting) {
            return error_set(error, ERROR_BAD_REQUEST, "\"every\" needs a WebSocket: send this on /ws");
        }
        return command->as.probe.every == 0 || probes_have_room(&trial->pond->probes, trial->visitor) ||
               error_set(error, ERROR_LIMIT, "%d connections may have a probe with \"every\" at once",
                         MAX_PROBE_STREAMS);
    default:
        return true;
    }
}

static bool try_grid(struct trial *trial, struct error *error) {
    const struct settings *settings = &trial->scene.settings;
    double cells = settings->grid[0] * settings->grid[1];
    if (cells <= trial->most_cells) {
        return true;
    }
    trial->most_cells = cells;
    return water_check_room(&trial->pond->water, settings, error);
}

static bool try_entry(struct trial *trial, const struct batch_entry *entry, struct error *error) {
    const struct command *command = &entry->command;
    uint64_t now = trial->pond->water.tick;
    uint64_t due = pond_due_tick(entry->timing, now);
    bool later = due > now;
    if (later ? !try_scheduling(trial, command, due - now, error) : !try_now(trial, command, error)) {
        return false;
    }
    if (later && (entry->timing.kind == TIMING_TICK || trial->guest)) {
        return !trial->guest || guests_price(&trial->scene.settings, command, NULL, &(double){0}, error);
    }
    struct motion motion;
    int most = trial->guest ? trial->visitor->most_fingers : MAX_FINGERS;
    if ((command->op == OP_TOUCH && !hand_touch(&trial->hand, command, 0, most, &motion, error)) ||
        (trial->guest && !guests_price(&trial->scene.settings, command, &motion, &trial->cost, error))) {
        return false;
    }
    if (!(op_specs[command->op].traits & OP_IN_SCENE)) {
        return true;
    }
    return scene_apply(&trial->scene, command, 0, error) && (command->op != OP_SET || try_grid(trial, error));
}

bool trial_run(struct pond *pond, struct job *job, double time) {
    struct trial trial = {
        .pond = pond,
        .visitor = job->visitor,
        .scene = pond->water.scene,
        .hand = hand_copy(&job->visitor->hand),
        .paused = pond->paused,
        .guest = job->batch.role != ROLE_CONTROL,
        .dents = water_dents_waiting(&pond->water),
        .strokes = pond->strokes.count,
        .scheduled = pond->schedule.count,
        .scheduled_bytes = pond->schedule.bytes,
    };
    bool ok = true;
    for (int i = 0; ok && i < job->batch.count; i++) {
        ok = try_entry(&trial, &job->batch.entries[i], &job->error) ||
             batch_blame(&job->batch, i, &job->error);
    }
    ok = ok && wall_plan_check(&trial.scene, &job->batch, &job->error) &&
         guests_pay(pond, &job->visitor->purse, trial.cost, time, &job->error);
    hand_destroy(&trial.hand);
    return ok;
}
