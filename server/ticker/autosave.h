// Has the scene saved as it changes, and holds back the reply to each change until that is on the disk.
// Belongs to the tick thread. Times are seconds on the server's clock.
#pragma once

#include "server/pond/pond.h"
#include "server/state/saver.h"
#include "server/ticker/job_queue.h"

// Zero-initialise. Until it is started, it saves nothing and holds nothing back.
struct autosave {
    struct saver *saver;
    struct job_queue *queue; // to wake when a reply can go
    struct job_list held;
    unsigned submitted_revision;
    double next_save;

    uv_mutex_t mutex;        // guards the rest
    unsigned saved_revision; // the last that the saver has dealt with,
    struct error error;      // and how that went
};

// The pond's present scene needs no saving.
void autosave_start(struct autosave *autosave, const struct store *store, struct job_queue *queue,
                    const struct pond *pond);
// For a job that is done. Returns whether it has changed the scene, and so is kept.
bool autosave_hold(struct autosave *autosave, struct job *job, const struct pond *pond, double now);
// A job that need be held no longer, or NULL. If saving failed, its `error` says so.
struct job *autosave_take(struct autosave *autosave);
// After each tick, for the changes of timed commands, which nobody waits for.
void autosave_follow(struct autosave *autosave, const struct pond *pond, double now);
enum saving autosave_report(struct autosave *autosave);
// Saves what is not yet saved, waits for that, and drops the jobs.
void autosave_stop(struct autosave *autosave, const struct pond *pond);
