#include "server/pond.h"

#include "common/maths.h"
#include "protocol/base64.h"
#include "protocol/picture.h"
#include "server/scene_file.h"
#include "server/weather.h"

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
    if (tick) {
        weather_disturb(&pond->water);
        strokes_advance(&pond->strokes, &pond->water);
    }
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
    int ticks, dents, strokes;
};

static bool try_command(struct trial *trial, const struct job *job, const struct command *command,
                        struct error *error) {
    trial->strokes *= command->op != OP_CLEAR;
    if (op_specs[command->op].traits & OP_IN_SCENE) {
        return scene_apply(&trial->scene, command, 0, error);
    }
    trial->dents += command->op == OP_STROKE ? blob_point_count(command->as.stroke.points)
                                             : command->op == OP_DROP || command->op == OP_TOUCH;
    if (trial->dents > WATER_MAX_DENTS) {
        return error_set(error, ERROR_BUSY, "more than %d dents are waiting for one tick: slow down",
                         WATER_MAX_DENTS);
    }
    switch (command->op) {
    case OP_TOUCH:
        return hand_touch(&trial->hand, command, NULL, error);
    case OP_STROKE:
        return command->as.stroke.duration == 0 || ++trial->strokes <= MAX_STROKES ||
               error_set(error, ERROR_LIMIT, "%d strokes may be under way at once: wait for one to end",
                         MAX_STROKES);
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
        return job->can_watch ||
               error_set(error, ERROR_BAD_REQUEST, "frames need a WebSocket: send this on /ws");
    default:
        return true;
    }
}

static bool try_batch(const struct pond *pond, struct job *job) {
    struct trial trial = {
        pond->water.scene,  job->visitor->hand, pond->paused, 0, water_dents_waiting(&pond->water),
        pond->strokes.count};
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

static cJSON *picture_part(const struct look *look, const struct picture_request *request) {
    const struct blob *picture = look_picture(look, request->name);
    int offset = min_int(request->offset, (int)picture->size);
    struct buffer text = {0};
    base64_encode((const uint8_t *)picture->data + offset,
                  min_int((int)picture->size - offset, PICTURE_PART_BYTES), &text);
    cJSON *part = cJSON_CreateObject();
    cJSON_AddStringToObject(part, "name", picture_slot_names[request->name]);
    cJSON_AddNumberToObject(part, "id", picture->id);
    cJSON_AddNumberToObject(part, "size", (double)picture->size);
    cJSON_AddNumberToObject(part, "offset", offset);
    cJSON_AddStringToObject(part, "data", buffer_text(&text));
    buffer_destroy(&text);
    return part;
}

// The command has passed its trial, so it cannot fail.
static void carry_out(struct pond *pond, struct job *job, const struct command *command) {
    struct water *water = &pond->water;
    struct error unused;
    if (op_specs[command->op].traits & OP_IN_SCENE) {
        struct scene scene = water->scene;
        scene_apply(&scene, command, water->tick, &unused);
        water_set_scene(water, &scene);
        pond->scene_revision++;
    }
    switch (command->op) {
    case OP_DROP: {
        const struct drop *drop = &command->as.drop;
        water_drop(water, (const double[]){drop->x, drop->y}, drop->radius, drop->depth);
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
    case OP_STROKE:
        strokes_begin(&pond->strokes, &command->as.stroke, water);
        break;
    case OP_CLEAR:
        strokes_clear(&pond->strokes);
        water_flatten(water);
        break;
    case OP_PICTURE:
        job_add_to_reply(job, "picture", picture_part(&water->scene.look, &command->as.picture));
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

static void add_status(const struct pond *pond, struct job *job, double time) {
    const struct water *water = &pond->water;
    job_add_to_reply(job, "version", cJSON_CreateString(MILLPOND_VERSION));
    job_add_to_reply(job, "renderer", cJSON_CreateString(pond->renderer));
    job_add_to_reply(job, "time", cJSON_CreateNumber(time));
    job_add_to_reply(job, "paused", cJSON_CreateBool(pond->paused));
    job_add_to_reply(job, "resting", cJSON_CreateBool(water->resting && !water_dents_waiting(water)));
    job_add_to_reply(job, "viewers", cJSON_CreateNumber(pond->watchers));
    job_add_to_reply(job, "late_ticks", cJSON_CreateNumber((double)pond->late_ticks));
    job_add_to_reply(job, "scene_revision", cJSON_CreateNumber(pond->scene_revision));
    job_add_to_reply(job, "size", cJSON_CreateDoubleArray(water->scene.settings.size, 2));
    job_add_to_reply(job, "grid", cJSON_CreateDoubleArray(water->scene.settings.grid, 2));
}

static bool work_on_commands(struct pond *pond, struct job *job, double time) {
    if (!job->begun && (job->error.code || !try_batch(pond, job))) {
        job_reply(job, 0);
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
    if (job->wants_status) {
        add_status(pond, job, time);
    }
    job_reply(job, pond->water.tick);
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
    strokes_clear(&pond->strokes);
    feed_destroy(&pond->feed);
    water_destroy(&pond->water);
}
