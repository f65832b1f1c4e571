#include "server/ticker/ticker.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "common/thread.h"
#include "server/pond/day.h"
#include "server/pond/requests.h"
#include "server/pond/senders.h"
#include "server/pond/shows.h"
#include "server/pond/slow_work.h"
#include "server/pond/timed_commands.h"
#include "server/solver/workers.h"
#include "server/ticker/autosave.h"
#include "server/ticker/errands.h"
#include "server/ticker/gpu_recovery.h"
#include "server/usage/usage_file.h"

// Seconds.
#define PERIOD (1.0 / TICK_RATE)
#define MAX_BACKLOG 0.1 // a pond further behind than this lets the time go, rather than race to make it up
#define COMPLAINT_INTERVAL 60.0
#define STALL_SECONDS 2.0

struct ticker {
    struct backend backend;
    struct ticker_spec spec;
    uv_thread_t thread;
    uv_sem_t answered; // during start-up
    struct error start_error;
    double epoch;
    struct job_queue queue;
    struct shared_tick_stats stats;

    // The tick thread's own.
    struct pond pond;
    struct gpu_recovery recovery;
    struct autosave autosave;
    struct usage_file usage_file;
    time_t last_second; // of the time of day, that the pond has followed
    struct errands *errands;
    struct job *stepping; // part-way through a step
    bool running, stopping;
    double next_tick, next_complaint;
};

static double ticker_time(const struct ticker *ticker) {
    return clock_now() - ticker->epoch;
}

static void publish(void *user, struct job *job) {
    job_queue_send_back(user, job);
}

static void follow_news(struct ticker *ticker) {
    struct queue_news news = job_queue_take_news(&ticker->queue);
    struct feeds *feeds = &ticker->pond.feeds;
    feeds->congested = news.congested;
    feeds->wanted |= news.keyframes_wanted;
    feeds->snaps_wanted |= news.snaps_wanted;
    if (!ticker->running) {
        ticker->next_tick = ticker_time(ticker) + PERIOD;
    }
    if (!ticker->running && news.started && ticker->spec.store) {
        autosave_start(&ticker->autosave, ticker->spec.store, &ticker->queue, &ticker->pond);
    }
    ticker->running = ticker->pond.has_started = news.started;
    ticker->stopping = news.stopping;
}

static void reply(struct ticker *ticker, struct job *job) {
    ticker->pond.saving = autosave_report(&ticker->autosave);
    requests_finish(&ticker->pond, job, ticker_time(ticker));
    if (ticker->running) {
        job_queue_send_back(&ticker->queue, job);
    } else {
        tick_stats_note_pond(&ticker->stats, &ticker->pond, ticker->next_tick); // edges may ask before a tick
        uv_sem_post(&ticker->answered);
    }
}

static void finish(struct ticker *ticker, struct job *job) {
    job->is_carried_out = true;
    if (slow_work_comes_last(job)) {
        job->scene_revision = ticker->pond.scene_revision;
        errands_add(ticker->errands, job);
    } else {
        reply(ticker, job);
    }
}

static void work_on(struct ticker *ticker, struct job *job) {
    bool was_paused = ticker->pond.paused;
    if (!requests_work(&ticker->pond, job, ticker_time(ticker))) {
        ticker->stepping = job;
        return;
    }
    if (job == ticker->stepping) {
        ticker->stepping = NULL;
    }
    if (job->changed_scene) {
        day_follow(&ticker->pond, clock_calendar());
    }
    if (!autosave_hold(&ticker->autosave, job, &ticker->pond, ticker_time(ticker))) {
        finish(ticker, job);
    }
    if (was_paused && !ticker->pond.paused) {
        ticker->next_tick = ticker_time(ticker) + PERIOD;
    }
}

static void begin(struct ticker *ticker, struct job *job) {
    if (!job->has_had_first_work && requests_prepare(&ticker->pond, job)) {
        job->has_had_first_work = true;
        errands_add(ticker->errands, job);
    } else {
        work_on(ticker, job);
    }
}

static void collect_errands(struct ticker *ticker) {
    for (struct job *job; (job = errands_take(ticker->errands));) {
        if (job->is_carried_out) {
            reply(ticker, job);
        } else {
            job_queue_put_back(&ticker->queue, job);
        }
    }
}

// Returns false if none is ready.
static bool do_a_job(struct ticker *ticker) {
    collect_errands(ticker);
    struct job *saved = autosave_take(&ticker->autosave);
    struct job *job = saved ? saved : job_queue_take(&ticker->queue, ticker->stepping);
    follow_news(ticker); // after taking the job, which may have come just after the start
    if (saved) {
        finish(ticker, saved);
    } else if (job) {
        begin(ticker, job);
    }
    return job != NULL;
}

static bool can_step(const struct ticker *ticker) {
    return ticker->stepping && !ticker->pond.feeds.congested;
}

static void step(struct ticker *ticker) {
    ticker->stepping->cut_short |= job_queue_ends_step(&ticker->queue, ticker->stepping, ticker_time(ticker));
    work_on(ticker, ticker->stepping);
}

static void recover_gpu(struct ticker *ticker) {
    struct water *water = &ticker->pond.water;
    gpu_recovery_begin(&ticker->recovery, water);
    while (!ticker->stopping) {
        if (gpu_recovery_try(&ticker->recovery, ticker->spec.solver, water)) {
            tick_stats_note_solver(&ticker->stats, water->solver);
            return;
        }
        follow_news(ticker);
    }
}

static void note_lateness(struct ticker *ticker, double now) {
    bool paused = ticker->pond.paused;
    if (!paused && now > ticker->next_tick + PERIOD) {
        ticker->pond.late_ticks++;
    }
    if (now > ticker->next_tick + MAX_BACKLOG) {
        ticker->next_tick = now;
        if (!paused && now >= ticker->next_complaint) {
            log_info(
                "ticks are late, so the water runs slow: a smaller --grid or a faster machine would help");
            ticker->next_complaint = now + COMPLAINT_INTERVAL;
        }
    }
}

static void follow_time_of_day(struct ticker *ticker) {
    const time_t second = clock_calendar();
    if (second == ticker->last_second) {
        return;
    }
    ticker->last_second = second;
    day_follow(&ticker->pond, second);
    if (!ticker->pond.paused) {
        shows_follow(&ticker->pond, second);
    }
    usage_file_follow(&ticker->usage_file, &ticker->pond.usage, ticker_time(ticker));
}

static void tick(struct ticker *ticker) {
    struct pond *pond = &ticker->pond;
    double now = ticker_time(ticker);
    note_lateness(ticker, now);
    follow_time_of_day(ticker);
    if (pond->paused) {
        pond_update(pond, false, now);
    } else {
        pond_update(pond, true, ticker->next_tick);
        timed_commands_run_due(pond, ticker->next_tick);
    }
    tick_stats_note_duration(&ticker->stats, ticker_time(ticker) - now);
    tick_stats_note_pond(&ticker->stats, pond, ticker->next_tick);
    autosave_follow(&ticker->autosave, pond, now);
    ticker->next_tick += PERIOD;
    if (solver_is_lost(pond->water.solver)) {
        recover_gpu(ticker);
    }
}

static void run(struct ticker *ticker) {
    // When both are waiting, jobs get a tick's worth of time and then the tick has its turn.
    double jobs_until = 0;
    while (!ticker->stopping) {
        heartbeat_beat();
        tick_stats_note_turn(&ticker->stats, ticker_time(ticker));
        bool did_job = do_a_job(ticker);
        double now = ticker_time(ticker);
        if (!did_job && !can_step(ticker) && now < ticker->next_tick && !ticker->stopping) {
            job_queue_sleep(&ticker->queue, ticker->next_tick - now);
            continue;
        }
        if (!did_job || now >= jobs_until) {
            if (can_step(ticker)) {
                step(ticker);
            }
            if (ticker->running && ticker_time(ticker) >= ticker->next_tick) {
                tick(ticker);
            }
            jobs_until = fmax(ticker->next_tick, ticker_time(ticker) + PERIOD / 2);
        }
        if (!ticker->stopping) {
            pond_serve_keyframe(&ticker->pond, ticker_time(ticker));
        }
    }
}

static void run_pond(struct ticker *ticker, struct solver *solver, struct bands *bands) {
    struct pond *pond = &ticker->pond;
    *pond = (struct pond){.publish = publish,
                          .user = &ticker->queue,
                          .paused = ticker->spec.paused,
                          .water.tick = ticker->spec.start_tick};
    pond_init(pond, solver, bands);
    day_follow(pond, clock_calendar());
    if (ticker->spec.store) {
        usage_file_open(&ticker->usage_file, ticker->spec.store->folder, &pond->usage);
    }
    tick_stats_note_solver(&ticker->stats, solver);
    tick_stats_note_pond(&ticker->stats, pond, 0);
    uv_sem_post(&ticker->answered);
    ticker->errands = errands_create(&pond->water, &ticker->queue);
    run(ticker);
    errands_destroy(ticker->errands);
    autosave_stop(&ticker->autosave, pond);
    usage_file_close(&ticker->usage_file, &pond->usage);
    if (ticker->stepping) {
        requests_abandon(pond, ticker->stepping);
        job_destroy(ticker->stepping);
    }
    senders_forget(pond, NULL);
    pond_destroy(pond);
}

static void thread_main(void *argument) {
    struct ticker *ticker = argument;
    heartbeat_attach(ticker->spec.heartbeat);
    struct bands *bands = workers_create(ticker->spec.threads);
    struct solver *solver = solver_choose(ticker->spec.solver, bands, &ticker->start_error);
    if (solver) {
        run_pond(ticker, solver, bands);
        solver = ticker->pond.water.solver; // which a recovery has replaced, or left NULL
    } else {
        uv_sem_post(&ticker->answered);
    }
    if (solver) {
        solver->destroy(solver);
    }
    workers_destroy(bands);
}

static void submit(struct backend *backend, struct job *job) {
    job_queue_submit(&backend->ticker->queue, job, ticker_time(backend->ticker));
}

static void want_keyframe(struct backend *backend, feed_set feeds) {
    job_queue_tell(&backend->ticker->queue, (struct queue_news){.keyframes_wanted = feeds});
}

static double read_clock(const struct backend *backend) {
    return ticker_time(backend->ticker);
}

static bool check_health(struct backend *backend, struct error *error) {
    double silence = ticker_time(backend->ticker) - ticker_stats(backend->ticker).last_turn;
    return silence <= STALL_SECONDS || error_set(error, ERROR_UNAVAILABLE, "the tick thread has stalled");
}

struct ticker *ticker_create(uv_loop_t *loop, const struct ticker_spec *spec, struct error *error) {
    struct ticker *ticker = mem_alloc(1, sizeof *ticker);
    ticker->spec = *spec;
    ticker->backend = (struct backend){.submit = submit,
                                       .want_keyframe = want_keyframe,
                                       .time = read_clock,
                                       .check_health = check_health,
                                       .ticker = ticker};
    ticker->epoch = clock_now();
    uv_sem_init(&ticker->answered, 0);
    job_queue_init(&ticker->queue, spec->on_job, spec->user);
    tick_stats_init(&ticker->stats);
    thread_start(&ticker->thread, thread_main, ticker);
    uv_sem_wait(&ticker->answered);
    if (ticker->start_error.code) {
        *error = ticker->start_error;
        uv_thread_join(&ticker->thread);
        ticker_destroy(ticker);
        return NULL;
    }
    job_queue_attach(&ticker->queue, loop);
    return ticker;
}

void ticker_prepare(struct ticker *ticker, struct job *job) {
    submit(&ticker->backend, job);
    uv_sem_wait(&ticker->answered);
}

void ticker_start(struct ticker *ticker) {
    job_queue_tell(&ticker->queue, (struct queue_news){.started = true});
}

struct backend *ticker_backend(struct ticker *ticker) {
    return &ticker->backend;
}

void ticker_want_snap(struct ticker *ticker, feed_set feeds) {
    job_queue_tell(&ticker->queue, (struct queue_news){.snaps_wanted = feeds});
}

struct tick_stats ticker_stats(struct ticker *ticker) {
    return tick_stats_read(&ticker->stats);
}

void ticker_stop(struct ticker *ticker) {
    job_queue_tell(&ticker->queue, (struct queue_news){.stopping = true});
    uv_thread_join(&ticker->thread);
    job_queue_detach(&ticker->queue);
}

void ticker_destroy(struct ticker *ticker) {
    job_queue_destroy(&ticker->queue);
    tick_stats_destroy(&ticker->stats);
    uv_sem_destroy(&ticker->answered);
    free(ticker);
}
