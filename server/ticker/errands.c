#include "server/ticker/errands.h"

#include <stdlib.h>

#include "common/mem.h"
#include "common/thread.h"
#include "server/pond/slow_work.h"

struct errands {
    const struct water *water;
    struct job_queue *queue;
    uv_thread_t thread;

    uv_mutex_t mutex; // guards the rest
    uv_cond_t wake;
    struct job_list waiting, done;
    bool stopping;
};

static void drop_scene(struct job *job) {
    scene_release(job->scene);
    free(job->scene);
    job->scene = NULL;
}

static void work_on(struct errands *errands, struct job *job) {
    if (job->is_carried_out) {
        slow_work_do_last(job, job->scene);
    } else {
        slow_work_do_first(job, job->scene, errands->water);
    }
    drop_scene(job);
}

static void thread_main(void *argument) {
    struct errands *errands = argument;
    thread_give_way();
    uv_mutex_lock(&errands->mutex);
    while (!errands->stopping) {
        struct job *job = job_list_take(&errands->waiting, NULL);
        if (!job) {
            uv_cond_wait(&errands->wake, &errands->mutex);
            continue;
        }
        uv_mutex_unlock(&errands->mutex);
        work_on(errands, job);
        uv_mutex_lock(&errands->mutex);
        job_list_add(&errands->done, job);
        job_queue_wake(errands->queue);
    }
    uv_mutex_unlock(&errands->mutex);
}

struct errands *errands_create(const struct water *water, struct job_queue *queue) {
    struct errands *errands = mem_alloc(1, sizeof *errands);
    errands->water = water;
    errands->queue = queue;
    uv_mutex_init(&errands->mutex);
    uv_cond_init(&errands->wake);
    thread_start(&errands->thread, thread_main, errands);
    return errands;
}

void errands_add(struct errands *errands, struct job *job) {
    job->sender->is_waiting = true;
    job->scene = mem_copy(&errands->water->scene, sizeof *job->scene);
    scene_retain(job->scene);
    uv_mutex_lock(&errands->mutex);
    job_list_add(&errands->waiting, job);
    uv_cond_signal(&errands->wake);
    uv_mutex_unlock(&errands->mutex);
}

struct job *errands_take(struct errands *errands) {
    uv_mutex_lock(&errands->mutex);
    struct job *job = job_list_take(&errands->done, NULL);
    uv_mutex_unlock(&errands->mutex);
    if (job) {
        job->sender->is_waiting = false;
    }
    return job;
}

void errands_destroy(struct errands *errands) {
    uv_mutex_lock(&errands->mutex);
    errands->stopping = true;
    uv_cond_signal(&errands->wake);
    uv_mutex_unlock(&errands->mutex);
    uv_thread_join(&errands->thread);
    for (struct job *job = errands->waiting.first; job; job = job->next) {
        drop_scene(job);
    }
    job_list_clear(&errands->waiting);
    job_list_clear(&errands->done);
    uv_cond_destroy(&errands->wake);
    uv_mutex_destroy(&errands->mutex);
    free(errands);
}
