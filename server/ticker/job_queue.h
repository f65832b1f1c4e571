// Jobs on their way to the tick thread, and back. Times are seconds on the server's clock.
#pragma once

#include <uv.h>

#include "server/jobs/backend.h"

// What else the network thread has to say.
struct queue_news {
    bool started, stopping;
    bool congested;                          // frames are not being collected
    feed_set keyframes_wanted, snaps_wanted; // since the last news
};

struct job_queue {
    job_handler *on_job;
    void *user;
    uv_async_t collect;

    uv_mutex_t mutex; // guards the rest
    uv_cond_t wake;
    bool woken;
    struct job_list inbox, outbox;
    int uncollected_frames;
    struct queue_news news;
};

// These are for the network thread.
void job_queue_init(struct job_queue *queue, job_handler *on_job, void *user);
// Before any job is sent back.
void job_queue_attach(struct job_queue *queue, uv_loop_t *loop);
void job_queue_submit(struct job_queue *queue, struct job *job, double now);
// Adds to the news. The tick thread hears of wanted feeds at its next turn, and of the rest at once.
void job_queue_tell(struct job_queue *queue, struct queue_news news);
// Once the tick thread has ended. Drops the jobs that are left.
void job_queue_detach(struct job_queue *queue);
void job_queue_destroy(struct job_queue *queue);

// These are for the tick thread.
// The first job that need not wait, or NULL. `stepping` is the job that is part-way through a step, or NULL.
struct job *job_queue_take(struct job_queue *queue, const struct job *stepping);
// Returns a job that was taken to the front.
void job_queue_put_back(struct job_queue *queue, struct job *job);
// Whether a job has been asking for that step to end.
bool job_queue_ends_step(struct job_queue *queue, const struct job *stepping, double now);
struct queue_news job_queue_take_news(struct job_queue *queue);
void job_queue_send_back(struct job_queue *queue, struct job *job);
// Returns early if there is, or has been since the last sleep, something new.
void job_queue_sleep(struct job_queue *queue, double seconds);
// For any thread: ends that sleep.
void job_queue_wake(struct job_queue *queue);
