#include "server/ticker/job_queue.h"

#include "server/pond/requests.h"

#define STEP_GRACE 0.25 // seconds that a step gets once it is asked to end, so that short ones still finish
enum {
    MAX_UNCOLLECTED_FRAMES = 64
};

void job_queue_init(struct job_queue *queue, job_handler *on_job, void *user) {
    *queue = (struct job_queue){.on_job = on_job, .user = user};
    uv_mutex_init(&queue->mutex);
    uv_cond_init(&queue->wake);
}

void job_queue_wake(struct job_queue *queue) {
    uv_mutex_lock(&queue->mutex);
    queue->woken = true;
    uv_cond_signal(&queue->wake);
    uv_mutex_unlock(&queue->mutex);
}

void job_queue_sleep(struct job_queue *queue, double seconds) {
    uv_mutex_lock(&queue->mutex);
    if (!queue->woken) {
        uv_cond_timedwait(&queue->wake, &queue->mutex, (uint64_t)(seconds * 1e9));
    }
    queue->woken = false;
    uv_mutex_unlock(&queue->mutex);
}

static void on_collect(uv_async_t *handle) {
    struct job_queue *queue = handle->data;
    uv_mutex_lock(&queue->mutex);
    struct job_list jobs = queue->outbox;
    bool was_congested = queue->news.congested;
    queue->outbox = (struct job_list){0};
    queue->uncollected_frames = 0;
    queue->news.congested = false;
    uv_mutex_unlock(&queue->mutex);
    if (was_congested) {
        job_queue_wake(queue);
    }
    for (struct job *job; (job = job_list_take(&jobs, NULL));) {
        queue->on_job(queue->user, job);
    }
}

void job_queue_attach(struct job_queue *queue, uv_loop_t *loop) {
    uv_async_init(loop, &queue->collect, on_collect);
    queue->collect.data = queue;
}

void job_queue_submit(struct job_queue *queue, struct job *job, double now) {
    job->arrived = now;
    uv_mutex_lock(&queue->mutex);
    job_list_add(&queue->inbox, job);
    uv_mutex_unlock(&queue->mutex);
    job_queue_wake(queue);
}

void job_queue_tell(struct job_queue *queue, struct queue_news news) {
    uv_mutex_lock(&queue->mutex);
    queue->news.started |= news.started;
    queue->news.stopping |= news.stopping;
    queue->news.keyframes_wanted |= news.keyframes_wanted;
    queue->news.snaps_wanted |= news.snaps_wanted;
    uv_mutex_unlock(&queue->mutex);
    if (news.started || news.stopping) {
        job_queue_wake(queue);
    }
}

struct queue_news job_queue_take_news(struct job_queue *queue) {
    uv_mutex_lock(&queue->mutex);
    struct queue_news news = queue->news;
    queue->news.keyframes_wanted = 0;
    queue->news.snaps_wanted = 0;
    uv_mutex_unlock(&queue->mutex);
    return news;
}

// While one job steps the pond, others may only look, and each sender's jobs must keep their order.
static bool must_wait(const struct job *job, const struct job *stepping) {
    return job->sender->held_up || job->sender->is_waiting ||
           (stepping && (job->sender == stepping->sender || !requests_is_harmless(job)));
}

struct job *job_queue_take(struct job_queue *queue, const struct job *stepping) {
    uv_mutex_lock(&queue->mutex);
    struct job *previous = NULL;
    struct job *job = queue->inbox.first;
    for (; job && must_wait(job, stepping); previous = job, job = job->next) {
        job->sender->held_up = true;
    }
    for (struct job *passed = queue->inbox.first; passed != job; passed = passed->next) {
        passed->sender->held_up = false;
    }
    job = job_list_take(&queue->inbox, previous);
    uv_mutex_unlock(&queue->mutex);
    return job;
}

void job_queue_put_back(struct job_queue *queue, struct job *job) {
    uv_mutex_lock(&queue->mutex);
    job->next = queue->inbox.first;
    queue->inbox.first = job;
    queue->inbox.last = queue->inbox.last ? queue->inbox.last : job;
    queue->inbox.count++;
    uv_mutex_unlock(&queue->mutex);
}

bool job_queue_ends_step(struct job_queue *queue, const struct job *stepping, double now) {
    bool ends = false;
    uv_mutex_lock(&queue->mutex);
    for (const struct job *job = queue->inbox.first; job && !ends; job = job->next) {
        ends = now >= job->arrived + STEP_GRACE && requests_ends_step(job, stepping);
    }
    uv_mutex_unlock(&queue->mutex);
    return ends;
}

void job_queue_send_back(struct job_queue *queue, struct job *job) {
    uv_mutex_lock(&queue->mutex);
    if (job->kind >= JOB_FRAME) {
        queue->uncollected_frames++;
        queue->news.congested = queue->uncollected_frames >= MAX_UNCOLLECTED_FRAMES;
    }
    job_list_add(&queue->outbox, job);
    uv_mutex_unlock(&queue->mutex);
    uv_async_send(&queue->collect);
}

void job_queue_detach(struct job_queue *queue) {
    uv_close((uv_handle_t *)&queue->collect, NULL);
    job_list_clear(&queue->inbox);
    job_list_clear(&queue->outbox);
}

void job_queue_destroy(struct job_queue *queue) {
    uv_cond_destroy(&queue->wake);
    uv_mutex_destroy(&queue->mutex);
}
