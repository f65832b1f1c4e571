#include "server/ticker.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "server/egl.h"
#include "server/pond.h"

#define PERIOD (1.0 / TICK_RATE)
// Seconds. A pond further behind than this lets the time go, rather than race to make it up.
#define MAX_BACKLOG 0.1
#define COMPLAINT_INTERVAL 60.0
enum {
    MAX_UNCOLLECTED_FRAMES = 64
};

struct ticker {
    struct ticker_spec spec;
    uv_thread_t thread;
    uv_async_t collect;
    uv_sem_t answered; // during start-up
    struct error start_error;
    double epoch;

    uv_mutex_t mutex; // guards from here to `pond`
    uv_cond_t wake;
    struct job_list inbox, outbox;
    int uncollected_frames;
    bool started, stopping, keyframe_wanted;
    double heartbeat;

    // The tick thread's own.
    struct pond pond;
    struct job *unfinished;
    bool running; // its copy of `started`
    double next_tick, next_complaint;
};

double ticker_time(const struct ticker *ticker) {
    return clock_now() - ticker->epoch;
}

static void send_back(void *user, struct job *job) {
    struct ticker *ticker = user;
    uv_mutex_lock(&ticker->mutex);
    if (ticker->started) {
        ticker->uncollected_frames += job->kind >= JOB_FRAME;
        job_list_add(&ticker->outbox, job);
        uv_async_send(&ticker->collect);
    } else {
        uv_sem_post(&ticker->answered);
    }
    uv_mutex_unlock(&ticker->mutex);
}

static void on_collect(uv_async_t *handle) {
    struct ticker *ticker = handle->data;
    uv_mutex_lock(&ticker->mutex);
    struct job_list jobs = ticker->outbox;
    ticker->outbox = (struct job_list){0};
    if (ticker->uncollected_frames >= MAX_UNCOLLECTED_FRAMES) {
        uv_cond_signal(&ticker->wake);
    }
    ticker->uncollected_frames = 0;
    uv_mutex_unlock(&ticker->mutex);
    for (struct job *job; (job = job_list_take(&jobs, NULL));) {
        ticker->spec.on_job(ticker->spec.user, job);
    }
}

// While one job steps the pond, others may only look, and each visitor's jobs must keep their order.
static struct job *take_job(struct ticker *ticker) {
    if (!ticker->unfinished) {
        return job_list_take(&ticker->inbox, NULL);
    }
    ticker->unfinished->visitor->held_up = true;
    struct job *previous = NULL;
    struct job *job = ticker->inbox.first;
    for (; job && (job->visitor->held_up || !pond_job_is_harmless(job)); previous = job, job = job->next) {
        job->visitor->held_up = true;
    }
    for (struct job *passed = ticker->inbox.first; passed != job; passed = passed->next) {
        passed->visitor->held_up = false;
    }
    ticker->unfinished->visitor->held_up = false;
    return job_list_take(&ticker->inbox, previous);
}

// Sleeps until there is a job, a step to take or a tick due. Returns false when it is time to stop.
static bool wait_for_work(struct ticker *ticker, struct job **job) {
    struct pond *pond = &ticker->pond;
    uv_mutex_lock(&ticker->mutex);
    for (;;) {
        double now = ticker_time(ticker);
        pond->congested = ticker->uncollected_frames >= MAX_UNCOLLECTED_FRAMES;
        *job = ticker->stopping ? NULL : take_job(ticker);
        if (!ticker->started) {
            ticker->next_tick = now + PERIOD;
        }
        if (*job || ticker->stopping || now >= ticker->next_tick ||
            (ticker->unfinished && !pond->congested)) {
            ticker->heartbeat = now;
            break;
        }
        uv_cond_timedwait(&ticker->wake, &ticker->mutex, (uint64_t)((ticker->next_tick - now) * 1e9));
    }
    pond->keyframe_wanted |= ticker->keyframe_wanted;
    ticker->keyframe_wanted = false;
    ticker->running = ticker->started;
    bool go_on = !ticker->stopping;
    uv_mutex_unlock(&ticker->mutex);
    return go_on;
}

static void work_on(struct ticker *ticker, struct job *job) {
    bool was_paused = ticker->pond.paused;
    if (pond_work(&ticker->pond, job, ticker_time(ticker))) {
        ticker->unfinished = ticker->unfinished == job ? NULL : ticker->unfinished;
        send_back(ticker, job);
    } else {
        ticker->unfinished = job;
    }
    if (was_paused && !ticker->pond.paused) {
        ticker->next_tick = ticker_time(ticker) + PERIOD;
    }
}

static void tick(struct ticker *ticker) {
    struct pond *pond = &ticker->pond;
    double now = ticker_time(ticker);
    if (!pond->paused && now > ticker->next_tick + PERIOD) {
        pond->late_ticks++;
    }
    if (now > ticker->next_tick + MAX_BACKLOG) {
        ticker->next_tick = now;
        if (!pond->paused && now >= ticker->next_complaint) {
            log_info(
                "ticks are late, so the water runs slow: a smaller --grid or a faster machine would help");
            ticker->next_complaint = now + COMPLAINT_INTERVAL;
        }
    }
    pond_update(pond, !pond->paused, pond->paused ? now : ticker->next_tick);
    ticker->next_tick += PERIOD;
}

static void run(struct ticker *ticker) {
    // When both are waiting, jobs get a tick's worth of time and then the tick has its turn.
    double jobs_until = 0;
    for (struct job *job; wait_for_work(ticker, &job);) {
        if (job) {
            work_on(ticker, job);
        }
        double now = ticker_time(ticker);
        if (!job || now >= jobs_until) {
            if (ticker->unfinished && !ticker->pond.congested) {
                work_on(ticker, ticker->unfinished);
            }
            if (ticker->running && ticker_time(ticker) >= ticker->next_tick) {
                tick(ticker);
            }
            jobs_until = fmax(ticker->next_tick, ticker_time(ticker) + PERIOD / 2);
        }
        pond_serve_keyframe(&ticker->pond, ticker_time(ticker));
    }
}

static void thread_main(void *argument) {
    struct ticker *ticker = argument;
    struct egl *egl = egl_create(&ticker->start_error);
    if (!egl) {
        uv_sem_post(&ticker->answered);
        return;
    }
    ticker->pond = (struct pond){send_back, ticker, egl_renderer(egl), .paused = ticker->spec.paused};
    bool ready = pond_init(&ticker->pond, &ticker->start_error);
    uv_sem_post(&ticker->answered);
    if (ready) {
        run(ticker);
    }
    pond_destroy(&ticker->pond);
    egl_destroy(egl);
}

struct ticker *ticker_create(uv_loop_t *loop, const struct ticker_spec *spec, struct error *error) {
    struct ticker *ticker = mem_alloc(1, sizeof *ticker);
    ticker->spec = *spec;
    ticker->epoch = clock_now();
    uv_sem_init(&ticker->answered, 0);
    uv_mutex_init(&ticker->mutex);
    uv_cond_init(&ticker->wake);
    if (uv_thread_create(&ticker->thread, thread_main, ticker) != 0) {
        error_format(error, ERROR_UNAVAILABLE, "cannot start a thread: raise this user's limit on processes");
        ticker_destroy(ticker);
        return NULL;
    }
    uv_sem_wait(&ticker->answered);
    if (ticker->start_error.code) {
        *error = ticker->start_error;
        uv_thread_join(&ticker->thread);
        ticker_destroy(ticker);
        return NULL;
    }
    uv_async_init(loop, &ticker->collect, on_collect);
    ticker->collect.data = ticker;
    return ticker;
}

void ticker_submit(struct ticker *ticker, struct job *job) {
    uv_mutex_lock(&ticker->mutex);
    job_list_add(&ticker->inbox, job);
    uv_cond_signal(&ticker->wake);
    uv_mutex_unlock(&ticker->mutex);
}

void ticker_prepare(struct ticker *ticker, struct job *job) {
    ticker_submit(ticker, job);
    uv_sem_wait(&ticker->answered);
}

static void raise_flag(struct ticker *ticker, bool *flag) {
    uv_mutex_lock(&ticker->mutex);
    *flag = true;
    uv_cond_signal(&ticker->wake);
    uv_mutex_unlock(&ticker->mutex);
}

void ticker_start(struct ticker *ticker) {
    raise_flag(ticker, &ticker->started);
}

void ticker_want_keyframe(struct ticker *ticker) {
    raise_flag(ticker, &ticker->keyframe_wanted);
}

double ticker_silence(struct ticker *ticker) {
    uv_mutex_lock(&ticker->mutex);
    double silence = ticker_time(ticker) - ticker->heartbeat;
    uv_mutex_unlock(&ticker->mutex);
    return silence;
}

void ticker_stop(struct ticker *ticker) {
    raise_flag(ticker, &ticker->stopping);
    uv_thread_join(&ticker->thread);
    uv_close((uv_handle_t *)&ticker->collect, NULL);
    if (ticker->unfinished) {
        job_destroy(ticker->unfinished);
    }
    for (struct job *job;
         (job = job_list_take(&ticker->inbox, NULL)) || (job = job_list_take(&ticker->outbox, NULL));) {
        job_destroy(job);
    }
}

void ticker_destroy(struct ticker *ticker) {
    uv_cond_destroy(&ticker->wake);
    uv_mutex_destroy(&ticker->mutex);
    uv_sem_destroy(&ticker->answered);
    free(ticker);
}
