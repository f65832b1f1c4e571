#include "server/pond.h"

#include "server/effects.h"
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

void pond_send_events(struct pond *pond) {
    for (struct job *event; (event = events_take(&pond->events, pond->water.tick));) {
        pond->publish(pond->user, event);
    }
}

void pond_update(struct pond *pond, bool tick, double time) {
    pond_send_events(pond);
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
    if (tick) {
        for (struct job *event; (event = probes_take(&pond->probes, &pond->water));) {
            pond->publish(pond->user, event);
        }
        effects_keep_schedule(pond, time);
    }
}

void pond_send_keyframes(struct pond *pond, double time) {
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
        pond_send_keyframes(pond, time);
    }
}

void pond_destroy(struct pond *pond) {
    effects_forget(pond, NULL);
    pond_send_events(pond);
    while (pond->probes.count) {
        probes_set(&pond->probes, pond->probes.all[0].visitor, NULL, 0);
    }
    strokes_clear(&pond->strokes);
    feed_destroy(&pond->feed);
    water_destroy(&pond->water);
}
