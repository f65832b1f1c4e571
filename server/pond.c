#include "server/pond.h"

#include "server/scene_file.h"

// Seconds. Joiners share a keyframe, whose making takes a tick or so and adds a little noise for everyone.
#define KEYFRAME_INTERVAL 0.25

bool pond_init(struct pond *pond, struct error *error) {
    pond->last_keyframe_time = -KEYFRAME_INTERVAL;
    return water_init(&pond->water, error);
}

static void publish(struct pond *pond, enum job_kind kind, struct buffer frame) {
    struct job *job = job_create(kind, NULL);
    job->result = frame;
    pond->publish(pond->user, job);
}

void pond_update(struct pond *pond, bool tick, double time) {
    struct water_change change = water_update(&pond->water, tick);
    struct buffer frame = {0};
    if (!pond->watchers || pond->congested) {
        feed_skip(&pond->feed);
    } else if (feed_follow(&pond->feed, &pond->water, &change, (struct moment){time, pond->paused}, &frame)) {
        publish(pond, JOB_FRAME, frame);
    }
}

static void send_keyframe(struct pond *pond, double time) {
    if (!pond->keyframe_wanted || !pond->watchers || pond->congested) {
        return;
    }
    pond_update(pond, false, time);
    struct moment moment = {time, pond->paused};
    struct buffer snap = {0};
    struct buffer key = {0};
    if (feed_snap(&pond->feed, &pond->water, moment, &snap)) {
        publish(pond, JOB_FRAME, snap);
    }
    feed_keyframe(&pond->feed, &pond->water, moment, &key);
    publish(pond, JOB_KEYFRAME, key);
    pond->keyframe_wanted = false;
    pond->last_keyframe_time = time;
}

void pond_serve_keyframe(struct pond *pond, double time) {
    if (time >= pond->last_keyframe_time + KEYFRAME_INTERVAL) {
        send_keyframe(pond, time);
    }
}

// The parts of the pond that decide whether a command is allowed, copied so that a batch can be tried.
struct trial {
    struct scene scene;
    struct hand hand;
    bool paused;
    int ticks, dents;
};

static bool try_command(struct trial *trial, const struct job *job, const struct command *command,
                        struct error *error) {
    if (op_specs[command->op].traits & OP_IN_SCENE) {
        return scene_apply(&trial->scene, command, 0, error);
    }
    if ((op_specs[command->op].traits & OP_DENTS) && ++trial->dents > WATER_MAX_DENTS) {
        return error_set(error, ERROR_BUSY, "more than %d dents are waiting for one tick: slow down",
                         WATER_MAX_DENTS);
    }
    switch (command->op) {
    case OP_TOUCH:
        return hand_touch(&trial->hand, command, NULL, error);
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
        return job->can_watch ||
               error_set(error, ERROR_BAD_REQUEST, "frames need a WebSocket: send this on /ws");
    default:
        return true;
    }
}

static bool try_batch(const struct pond *pond, struct job *job) {
    struct trial trial = {pond->water.scene, job->visitor->hand, pond->paused, 0,
                          water_dents_waiting(&pond->water)};
    for (int i = 0; i < job->batch.count; i++) {
        if (!try_command(&trial, job, &job->batch.entries[i].command, &job->error)) {
            return batch_blame(&job->batch, i, &job->error);
        }
    }
    return true;
}

static void set_watching(struct pond *pond, struct visitor *visitor, bool watching) {
    pond->watchers += watching - visitor->watching;
    pond->keyframe_wanted |= watching;
    visitor->watching = watching;
}

// The command has passed its trial, so it cannot fail.
static void carry_out(struct pond *pond, struct job *job, const struct command *command) {
    struct water *water = &pond->water;
    struct error unused;
    if (op_specs[command->op].traits & OP_IN_SCENE) {
        struct scene scene = water->scene;
        scene_apply(&scene, command, water->tick, &unused);
        water_set_scene(water, &scene);
    }
    switch (command->op) {
    case OP_DROP: {
        const struct drop *drop = &command->as.drop;
        const double at[2] = {drop->x, drop->y};
        water_dent(water, at, at, drop->radius, drop->depth);
        break;
    }
    case OP_TOUCH:
        hand_touch(&job->visitor->hand, command, water, &unused);
        break;
    case OP_PAUSE:
    case OP_RESUME:
        pond->paused = command->op == OP_PAUSE;
        break;
    case OP_STEP:
        job->ticks_left = command->as.step.ticks;
        break;
    case OP_CLEAR:
        water_flatten(water);
        break;
    case OP_SUBSCRIBE:
        job->stream = command->as.subscribe.frames ? STREAM_STARTS : STREAM_STOPS;
        break;
    case OP_STATUS:
        job->wants_status = true;
        break;
    default:
        break;
    }
}

static cJSON *status_of(const struct pond *pond, double time) {
    const struct water *water = &pond->water;
    cJSON *status = cJSON_CreateObject();
    cJSON_AddStringToObject(status, "version", MILLPOND_VERSION);
    cJSON_AddStringToObject(status, "renderer", pond->renderer);
    cJSON_AddNumberToObject(status, "time", time);
    cJSON_AddBoolToObject(status, "paused", pond->paused);
    cJSON_AddBoolToObject(status, "resting", water->resting && !water_dents_waiting(water));
    cJSON_AddNumberToObject(status, "viewers", pond->watchers);
    cJSON_AddNumberToObject(status, "late_ticks", (double)pond->late_ticks);
    cJSON_AddItemToObject(status, "size", cJSON_CreateDoubleArray(water->scene.settings.size, 2));
    cJSON_AddItemToObject(status, "grid", cJSON_CreateDoubleArray(water->scene.settings.grid, 2));
    return status;
}

static bool work_on_commands(struct pond *pond, struct job *job, double time) {
    if (!job->begun && (job->error.code || !try_batch(pond, job))) {
        job_reply(job, 0, NULL);
        return true;
    }
    job->begun = true;
    if (job->ticks_left) {
        pond_update(pond, true, time);
        job->ticks_left--;
    }
    while (!job->ticks_left && job->done < job->batch.count) {
        carry_out(pond, job, &job->batch.entries[job->done++].command);
        if (job->ticks_left) {
            send_keyframe(pond, time); // or someone who has just subscribed would miss the first ticks
        }
    }
    if (job->ticks_left) {
        return false;
    }
    if (pond->paused) {
        pond_update(pond, false, time);
    }
    if (job->stream != STREAM_AS_IT_WAS) {
        set_watching(pond, job->visitor, job->stream == STREAM_STARTS);
    }
    job_reply(job, pond->water.tick, job->wants_status ? status_of(pond, time) : NULL);
    return true;
}

static void write_state(const struct pond *pond, struct buffer *out) {
    cJSON *state = cJSON_CreateObject();
    cJSON_AddItemToObject(state, "tick", json_number((double)pond->water.tick));
    cJSON_AddBoolToObject(state, "paused", pond->paused);
    cJSON_AddItemToObject(state, "scene", scene_file_json(&pond->water.scene));
    json_flush(state, out);
}

bool pond_work(struct pond *pond, struct job *job, double time) {
    switch (job->kind) {
    case JOB_COMMANDS:
        return work_on_commands(pond, job, time);
    case JOB_STATE:
        write_state(pond, &job->result);
        break;
    case JOB_HEIGHTS:
        pond_update(pond, false, time);
        water_write_heights(&pond->water, job->heights, &job->result);
        break;
    default:
        set_watching(pond, job->visitor, false);
    }
    return true;
}

bool pond_job_is_harmless(const struct job *job) {
    for (int i = 0; i < job->batch.count && !job->error.code; i++) {
        if (!(op_specs[job->batch.entries[i].command.op].traits & OP_READ_ONLY)) {
            return false;
        }
    }
    return true;
}

void pond_destroy(struct pond *pond) {
    feed_destroy(&pond->feed);
    water_destroy(&pond->water);
}
