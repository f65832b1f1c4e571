#include "server/ticker/ticker.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "common/thread.h"
#include "server/pond/requests.h"
#include "server/state/saver.h"

#define PERIOD (1.0 / TICK_RATE)
// Seconds. A pond further behind than this lets the time go, rather than race to make it up.
#define MAX_BACKLOG 0.1
#define COMPLAINT_INTERVAL 60.0
#define STALL_SECONDS 2.0
#define STEP_GRACE 0.25   // that a step gets once it is asked to end, so that short ones still finish
#define SAVE_INTERVAL 1.0 // for timed commands, whose changes nobody waits for
enum {
    MAX_UNCOLLECTED_FRAMES = 64,
    MAX_LOSSES_IN_A_ROW = 5,
};

struct ticker {
    struct backend backend;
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
    bool started, stopping;
    feed_set keyframes_wanted, snaps_wanted;
    double heartbeat;
    struct tick_stats stats;
    unsigned saved_revision; // the last that the saver has dealt with,
    struct error save_error; // and how that went

    // The tick thread's own.
    struct pond pond;
    struct egl *egl;
    struct job *unfinished;
    struct saver *saver;
    struct job_list saving; // done, but their replies wait for the disk
    unsigned submitted_revision;
    double next_save;
    bool running; // its copy of `started`
    double next_tick, next_complaint;
    double last_renewal; // of the context
    int losses_in_a_row;
};

static double ticker_time(const struct ticker *ticker) {
    return clock_now() - ticker->epoch;
}

static void send_back(void *user, struct job *job) {
    struct ticker *ticker = user;
    uv_mutex_lock(&ticker->mutex);
    if (ticker->started || job->kind >= JOB_FRAME) {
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

// While one job steps the pond, others may only look, and each sender's jobs must keep their order.
static bool must_wait(const struct ticker *ticker, const struct job *job) {
    const struct job *unfinished = ticker->unfinished;
    return job->sender->held_up || job->sender->saving ||
           (unfinished && (job->sender == unfinished->sender || !requests_is_harmless(job)));
}

static bool must_cut_short(const struct ticker *ticker, const struct job *stepping, double now) {
    for (const struct job *job = ticker->inbox.first; job && now >= job->arrived + STEP_GRACE;
         job = job->next) {
        if (requests_ends_step(job, stepping)) {
            return true;
        }
    }
    return false;
}

static struct job *take_job(struct ticker *ticker) {
    struct job *saved = ticker->saving.first;
    if (saved && (int)(ticker->saved_revision - saved->scene_revision) >= 0) {
        if (ticker->save_error.code) {
            error_format(&saved->error, ERROR_NOT_SAVED,
                         "the change is in effect, but would not survive a restart: %s",
                         ticker->save_error.message);
        }
        return job_list_take(&ticker->saving, NULL);
    }
    struct job *previous = NULL;
    struct job *job = ticker->inbox.first;
    for (; job && must_wait(ticker, job); previous = job, job = job->next) {
        job->sender->held_up = true;
    }
    for (struct job *passed = ticker->inbox.first; passed != job; passed = passed->next) {
        passed->sender->held_up = false;
    }
    return job_list_take(&ticker->inbox, previous);
}

static void on_saved(void *user, unsigned revision, const struct error *error) {
    struct ticker *ticker = user;
    uv_mutex_lock(&ticker->mutex);
    ticker->saved_revision = revision;
    ticker->save_error = *error;
    uv_cond_signal(&ticker->wake);
    uv_mutex_unlock(&ticker->mutex);
}

static void save_changes(struct ticker *ticker) {
    if (ticker->saver && ticker->submitted_revision != ticker->pond.scene_revision) {
        ticker->submitted_revision = ticker->pond.scene_revision;
        saver_submit(ticker->saver, &ticker->pond.water.scene, ticker->submitted_revision);
        ticker->next_save = ticker_time(ticker) + SAVE_INTERVAL;
    }
}

// Sleeps until there is a job, a step to take or a tick due. Returns false when it is time to stop.
static bool wait_for_work(struct ticker *ticker, struct job **job) {
    struct pond *pond = &ticker->pond;
    uv_mutex_lock(&ticker->mutex);
    for (;;) {
        double now = ticker_time(ticker);
        pond->feeds.congested = ticker->uncollected_frames >= MAX_UNCOLLECTED_FRAMES;
        *job = ticker->stopping ? NULL : take_job(ticker);
        if (!ticker->started) {
            ticker->next_tick = now + PERIOD;
        }
        if (*job || ticker->stopping || now >= ticker->next_tick ||
            (ticker->unfinished && !pond->feeds.congested)) {
            ticker->heartbeat = now;
            break;
        }
        uv_cond_timedwait(&ticker->wake, &ticker->mutex, (uint64_t)((ticker->next_tick - now) * 1e9));
    }
    if (ticker->unfinished) {
        ticker->unfinished->cut_short |= must_cut_short(ticker, ticker->unfinished, ticker_time(ticker));
    }
    pond->feeds.wanted |= ticker->keyframes_wanted;
    pond->feeds.snaps_wanted |= ticker->snaps_wanted;
    ticker->keyframes_wanted = ticker->snaps_wanted = 0;
    ticker->running = ticker->started;
    bool go_on = !ticker->stopping;
    uv_mutex_unlock(&ticker->mutex);
    return go_on;
}

static void show_pond(struct ticker *ticker) {
    uv_mutex_lock(&ticker->mutex);
    ticker->stats.late = ticker->pond.late_ticks;
    ticker->stats.tick = ticker->pond.water.tick;
    ticker->stats.time = ticker->next_tick;
    ticker->stats.paused = ticker->pond.paused;
    ticker->stats.has_overview =
        overview_factor(ticker->pond.water.shape.columns, ticker->pond.water.shape.rows) > 1;
    ticker->stats.recoveries = ticker->pond.water.recoveries;
    uv_mutex_unlock(&ticker->mutex);
}

static void show_renderer(struct ticker *ticker) {
    bool is_software = gl_is_software();
    uv_mutex_lock(&ticker->mutex);
    snprintf(ticker->stats.renderer, sizeof ticker->stats.renderer, "%s", egl_renderer(ticker->egl));
    ticker->stats.is_software = is_software;
    uv_mutex_unlock(&ticker->mutex);
}

static void work_on(struct ticker *ticker, struct job *job) {
    bool was_paused = ticker->pond.paused;
    bool was_saving = job->sender->saving;
    if (!was_saving && !requests_work(&ticker->pond, job, ticker_time(ticker))) {
        ticker->unfinished = job;
        return;
    }
    ticker->unfinished = ticker->unfinished == job ? NULL : ticker->unfinished;
    job->sender->saving = !was_saving && job->changed_scene && ticker->saver && ticker->running;
    if (job->sender->saving) {
        save_changes(ticker);
        job_list_add(&ticker->saving, job);
    } else {
        // The scene that the server starts with needs no saving, and edges may ask before the first tick.
        if (!ticker->running) {
            ticker->submitted_revision = ticker->pond.scene_revision;
            show_pond(ticker);
        }
        requests_finish(&ticker->pond, job, ticker_time(ticker));
        send_back(ticker, job);
    }
    if (was_paused && !ticker->pond.paused) {
        ticker->next_tick = ticker_time(ticker) + PERIOD;
    }
}

static void count_tick(struct ticker *ticker, double seconds) {
    int bucket = 0;
    while (bucket + 1 < TICK_BUCKETS && seconds > TICK_BUCKET(bucket)) {
        bucket++;
    }
    uv_mutex_lock(&ticker->mutex);
    ticker->stats.buckets[bucket]++;
    ticker->stats.seconds += seconds;
    uv_mutex_unlock(&ticker->mutex);
    show_pond(ticker);
}

// Returns false if the server is stopped before the GPU comes back.
static bool renew_context(struct ticker *ticker) {
    double now = ticker_time(ticker);
    ticker->losses_in_a_row = now < ticker->last_renewal + STALL_SECONDS ? ticker->losses_in_a_row + 1 : 1;
    if (ticker->losses_in_a_row == MAX_LOSSES_IN_A_ROW) {
        log_error(
            "the GPU's context is lost as soon as it is made, so its driver is failing or short of memory: "
            "exiting, to be started again");
        _Exit(EXIT_FAILURE);
    }
    log_error("the GPU's context was lost: starting again with level water");
    double last_complaint = 0;
    for (bool stopping = false; !stopping;) {
        struct error error;
        pond_drop_gpu(&ticker->pond);
        if (egl_renew(ticker->egl, &error) && water_start_gpu(&ticker->pond.water, &error)) {
            ticker->pond.water.recoveries++;
            show_renderer(ticker);
            ticker->last_renewal = ticker_time(ticker);
            return true;
        }
        log_seldom(&last_complaint, clock_now(), "%s; trying again", error.message);
        uv_sleep(500);
        uv_mutex_lock(&ticker->mutex);
        stopping = ticker->stopping;
        uv_mutex_unlock(&ticker->mutex);
    }
    return false;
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
    count_tick(ticker, ticker_time(ticker) - now);
    if (now >= ticker->next_save) {
        save_changes(ticker);
    }
    ticker->next_tick += PERIOD;
}

static void run(struct ticker *ticker) {
    // When both are waiting, jobs get a tick's worth of time and then the tick has its turn.
    double jobs_until = 0;
    for (struct job *job; wait_for_work(ticker, &job);) {
        heartbeat_beat();
        if (job) {
            work_on(ticker, job);
        }
        double now = ticker_time(ticker);
        if (!job || now >= jobs_until) {
            if (ticker->unfinished && !ticker->pond.feeds.congested) {
                work_on(ticker, ticker->unfinished);
            }
            if (ticker->running && ticker_time(ticker) >= ticker->next_tick) {
                tick(ticker);
                if (gl_is_lost() && !renew_context(ticker)) {
                    return;
                }
            }
            jobs_until = fmax(ticker->next_tick, ticker_time(ticker) + PERIOD / 2);
        }
        pond_serve_keyframe(&ticker->pond, ticker_time(ticker));
    }
}

static void thread_main(void *argument) {
    struct ticker *ticker = argument;
    heartbeat_attach(ticker->spec.heartbeat);
    struct egl *egl = ticker->egl = egl_create(ticker->spec.require_gpu, &ticker->start_error);
    if (!egl) {
        uv_sem_post(&ticker->answered);
        return;
    }
    ticker->pond = (struct pond){send_back, ticker, egl_renderer(egl), .paused = ticker->spec.paused,
                                 .water.tick = ticker->spec.start_tick};
    bool ready = pond_init(&ticker->pond, &ticker->start_error);
    show_renderer(ticker);
    show_pond(ticker);
    uv_sem_post(&ticker->answered);
    if (ready) {
        ticker->saver = ticker->spec.store ? saver_create(ticker->spec.store, on_saved, ticker) : NULL;
        run(ticker);
    }
    if (ticker->saver) {
        save_changes(ticker);
        saver_destroy(ticker->saver);
    }
    if (ticker->unfinished) {
        requests_abandon(&ticker->pond, ticker->unfinished);
    }
    pond_destroy(&ticker->pond);
    egl_destroy(egl);
}

static void submit(struct backend *backend, struct job *job) {
    struct ticker *ticker = backend->ticker;
    job->arrived = ticker_time(ticker);
    uv_mutex_lock(&ticker->mutex);
    job_list_add(&ticker->inbox, job);
    uv_cond_signal(&ticker->wake);
    uv_mutex_unlock(&ticker->mutex);
}

static void add_wish(struct ticker *ticker, feed_set *wishes, feed_set feeds) {
    uv_mutex_lock(&ticker->mutex);
    *wishes |= feeds;
    uv_mutex_unlock(&ticker->mutex);
}

static void want_keyframe(struct backend *backend, feed_set feeds) {
    add_wish(backend->ticker, &backend->ticker->keyframes_wanted, feeds);
}

static double read_clock(const struct backend *backend) {
    return ticker_time(backend->ticker);
}

static bool check_health(struct backend *backend, struct error *error) {
    struct ticker *ticker = backend->ticker;
    uv_mutex_lock(&ticker->mutex);
    double silence = ticker_time(ticker) - ticker->heartbeat;
    uv_mutex_unlock(&ticker->mutex);
    return silence <= STALL_SECONDS || error_set(error, ERROR_UNAVAILABLE, "the tick thread has stalled");
}

struct ticker *ticker_create(uv_loop_t *loop, const struct ticker_spec *spec, struct error *error) {
    struct ticker *ticker = mem_alloc(1, sizeof *ticker);
    ticker->spec = *spec;
    ticker->backend = (struct backend){submit, want_keyframe, read_clock, check_health, ticker};
    ticker->epoch = clock_now();
    uv_sem_init(&ticker->answered, 0);
    uv_mutex_init(&ticker->mutex);
    uv_cond_init(&ticker->wake);
    thread_start(&ticker->thread, thread_main, ticker);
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

void ticker_prepare(struct ticker *ticker, struct job *job) {
    submit(&ticker->backend, job);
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

struct backend *ticker_backend(struct ticker *ticker) {
    return &ticker->backend;
}

void ticker_want_snap(struct ticker *ticker, feed_set feeds) {
    add_wish(ticker, &ticker->snaps_wanted, feeds);
}

struct tick_stats ticker_stats(struct ticker *ticker) {
    uv_mutex_lock(&ticker->mutex);
    struct tick_stats stats = ticker->stats;
    uv_mutex_unlock(&ticker->mutex);
    return stats;
}

void ticker_stop(struct ticker *ticker) {
    raise_flag(ticker, &ticker->stopping);
    uv_thread_join(&ticker->thread);
    uv_close((uv_handle_t *)&ticker->collect, NULL);
    if (ticker->unfinished) {
        job_destroy(ticker->unfinished);
    }
    job_list_clear(&ticker->inbox);
    job_list_clear(&ticker->saving);
    job_list_clear(&ticker->outbox);
}

void ticker_destroy(struct ticker *ticker) {
    uv_cond_destroy(&ticker->wake);
    uv_mutex_destroy(&ticker->mutex);
    uv_sem_destroy(&ticker->answered);
    free(ticker);
}
