// The pond itself: it carries out jobs, moves the water on, and publishes frames. It knows nothing of
// threads, clocks or sockets, and belongs to the tick thread.
#pragma once

#include "server/feed.h"
#include "server/job.h"
#include "server/strokes.h"

// Zero-initialise, then set the first three.
struct pond {
    void (*publish)(void *user, struct job *frame);
    void *user;
    const char *renderer;

    struct water water;
    struct strokes strokes;
    struct feed feed;
    bool paused;
    unsigned scene_revision; // rises with every change
    int watchers;
    bool keyframe_wanted;
    bool congested; // set by the owner while frames are not being collected: none are made
    double last_keyframe_time;
    uint64_t late_ticks; // counted by the owner
};

bool pond_init(struct pond *pond, struct error *error);

// Times are seconds on the server's clock.
// Works on a job, and returns whether it is done. If not, call again: each call steps one tick.
// A batch that is refused changes nothing.
bool pond_work(struct pond *pond, struct job *job, double time);
// Whether the job may run while another is part-way through.
bool pond_job_is_harmless(const struct job *job);
// Carries out what commands have left waiting and, if asked, one tick.
void pond_update(struct pond *pond, bool tick, double time);
// Publishes a keyframe if one is wanted and the last was long enough ago.
void pond_serve_keyframe(struct pond *pond, double time);
void pond_destroy(struct pond *pond);
