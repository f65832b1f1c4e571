// The pond itself: it moves the water on, and publishes frames and events. It knows nothing of
// threads or sockets, and belongs to the tick thread.
#pragma once

#include "server/dents/crowding.h"
#include "server/dents/strokes.h"
#include "server/dents/wakes.h"
#include "server/feeds/feeds.h"
#include "server/hours/opening.h"
#include "server/jobs/job.h"
#include "server/pond/events.h"
#include "server/pond/feet.h"
#include "server/pond/history.h"
#include "server/pond/input_log.h"
#include "server/pond/invitation.h"
#include "server/pond/probes.h"
#include "server/pond/schedule.h"
#include "server/usage/usage.h"

// How it goes with the state folder.
enum saving {
    SAVING_OFF,
    SAVING_OK,
    SAVING_FAILING,
};

// Zero-initialise, then set the first two.
struct pond {
    void (*publish)(void *user, struct job *frame);
    void *user;

    struct water water;
    struct strokes strokes;
    struct wakes wakes;
    struct crowding crowding;
    struct life life;
    struct invitation invitation;
    struct feeds feeds;
    struct schedule schedule;
    struct events events;
    struct input_log inputs;
    struct feet feet;
    struct probes probes;
    struct touch_budget crowd, timed_budget; // visitors' timed commands share one, and pay when they are due
    struct token_bucket listed_bodies;       // for visitors
    uint64_t touches;
    int phones; // that are here, by their `visit`
    unsigned colours_given;
    double last_complaint;
    bool paused;
    unsigned scene_revision; // rises with every change
    bool is_playing;         // the command in hand is a script's, and no visitor's doing
    struct usage usage;
    struct history history;
    bool has_new_step; // since that was trimmed

    struct opening opening;
    uint64_t dark_tick; // from which a closed pond rests
    time_t closing_time;
    struct shown_times {
        time_t time;    // when shows were last looked for
        int offset;     // the zone's, then
        int64_t minute; // the latest of the clock on the wall that has had its shows
    } shown;

    // The owner keeps these.
    bool has_started; // its first scene is loaded
    uint64_t late_ticks;
    enum saving saving;
};

// The solver and the bands stay the caller's.
void pond_init(struct pond *pond, struct solver *solver, struct bands *bands);

// Takes a copy.
void pond_set_scene(struct pond *pond, const struct scene *scene);
// Unless it is a script's doing, or the pond is closed.
void pond_count_use(struct pond *pond, enum usage_kind kind);

// Times are seconds on the server's clock.
// Carries out what commands have left waiting and, if asked, one tick. After a tick, call
// timed_commands_run_due.
void pond_update(struct pond *pond, bool tick, double time);
// Publishes a keyframe if one is wanted and the last was long enough ago.
void pond_serve_keyframe(struct pond *pond, double time);
// The same, however recent the last.
void pond_send_keyframes(struct pond *pond, double time);
// Ends any invitation, with its strokes and its lure, and starts the wait for the next.
void pond_end_invitation(struct pond *pond);
void pond_send_events(struct pond *pond);
// Once senders_forget has emptied the schedule.
void pond_destroy(struct pond *pond);

// For a command of a message that began at the tick `start`.
static inline uint64_t pond_due_tick(struct timing timing, uint64_t start) {
    return timing.kind == TIMING_TICK ? (uint64_t)timing.when : start + (uint64_t)at_ticks(timing.when);
}
