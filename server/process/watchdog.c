#include "server/process/watchdog.h"

#include <math.h>
#include <signal.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/thread.h"

// Seconds.
#define LOOK_INTERVAL 0.25
#define STALL_LIMIT 10.0
#define STOP_LIMIT 3.5 // which leaves a second to say so, within five
// A longer gap between looks means that the whole process stood still, as under SIGSTOP, and is no thread's
// fault.
#define LONGEST_LOOK 1.0

struct watch {
    unsigned beats;
    double silence;
};

struct watchdog {
    uv_thread_t thread;
    sigset_t signals;
    struct watchdog_spec spec; // fixed once `watching` is set
    atomic_bool watching, saved, finished;

    // The thread's own.
    struct watch network, tick;
    double stop_time; // 0 until a signal asks for it
    bool wants_reload;
};

// Call before the last words, since the stall may be a log that nobody reads.
static void die_within_a_second(void) {
    alarm(1);
}

static void look_at(const char *name, const struct heartbeat *heartbeat, struct watch *watch,
                    double elapsed) {
    unsigned beats = heartbeat->beats;
    watch->silence = beats == watch->beats ? watch->silence + fmin(elapsed, LONGEST_LOOK) : 0;
    watch->beats = beats;
    if (watch->silence >= STALL_LIMIT) {
        die_within_a_second();
        log_error("the %s thread has been silent for %.0f s: exiting, to be started again", name,
                  STALL_LIMIT);
        _Exit(EXIT_FAILURE);
    }
}

static void look_at_threads(struct watchdog *watchdog, double elapsed) {
    look_at("network", watchdog->spec.network, &watchdog->network, elapsed);
    if (watchdog->spec.tick) {
        look_at("tick", watchdog->spec.tick, &watchdog->tick, elapsed);
    }
    sd_notify(false, "WATCHDOG=1");
    if (watchdog->wants_reload) {
        watchdog->wants_reload = false;
        uv_async_send(watchdog->spec.reload);
    }
}

static void begin_to_stop(struct watchdog *watchdog) {
    if (!watchdog->watching) {
        _Exit(EXIT_SUCCESS); // nothing has changed yet that needs saving
    }
    watchdog->stop_time = clock_now();
    uv_async_send(watchdog->spec.stop);
    sd_notify(false, "STOPPING=1");
}

static void look_at_stopping(const struct watchdog *watchdog) {
    if (clock_now() < watchdog->stop_time + STOP_LIMIT) {
        return;
    }
    die_within_a_second();
    if (watchdog->saved) {
        log_info("NATS, a connection or a picture's decoding did not end within %.1f s: exiting anyway",
                 STOP_LIMIT);
        _Exit(EXIT_SUCCESS);
    }
    log_error("a stalled thread or disk did not stop within %.1f s: exiting anyway", STOP_LIMIT);
    _Exit(EXIT_FAILURE);
}

static void thread_main(void *argument) {
    struct watchdog *watchdog = argument;
    const struct timespec interval = {.tv_nsec = (long)(LOOK_INTERVAL * 1e9)};
    for (double last = clock_now();;) {
        int number = sigtimedwait(&watchdog->signals, NULL, &interval);
        if (watchdog->finished) {
            return;
        }
        double now = clock_now();
        watchdog->wants_reload |= number == SIGHUP;
        if (watchdog->stop_time) {
            look_at_stopping(watchdog);
        } else if (number == SIGINT || number == SIGTERM) {
            begin_to_stop(watchdog);
        } else if (watchdog->watching) {
            look_at_threads(watchdog, now - last);
        }
        last = now;
    }
}

struct watchdog *watchdog_create(void) {
    struct watchdog *watchdog = mem_alloc(1, sizeof *watchdog);
    sigemptyset(&watchdog->signals);
    sigaddset(&watchdog->signals, SIGINT);
    sigaddset(&watchdog->signals, SIGTERM);
    sigaddset(&watchdog->signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &watchdog->signals, NULL);
    thread_start(&watchdog->thread, thread_main, watchdog);
    return watchdog;
}

void watchdog_watch(struct watchdog *watchdog, const struct watchdog_spec *spec) {
    watchdog->spec = *spec;
    watchdog->watching = true;
    sd_notify(false, "READY=1");
}

void watchdog_note_saved(struct watchdog *watchdog) {
    watchdog->saved = true;
}

void watchdog_destroy(struct watchdog *watchdog) {
    watchdog->finished = true;
    pthread_kill(watchdog->thread, SIGHUP); // only to wake it
    uv_thread_join(&watchdog->thread);
    free(watchdog);
}
