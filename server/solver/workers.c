#include "server/solver/workers.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "common/clock.h"
#include "common/maths.h"
#include "common/mem.h"
#include "common/thread.h"

enum {
    USUAL_THREADS = 8,         // at the most: beyond them, memory sets the pace
    CELLS_PER_THREAD = 250000, // with fewer, meeting after each pass costs more than sharing saves
    CELLS_PER_BAND = 20000,
    CELLS_TO_HAND_OVER = 100000,
};

// Seconds. A step's passes follow each other sooner than a thread can sleep and wake.
#define WATCH_TIME 100e-6

struct task {
    band_work *work;
    const void *user;
    int rows, band_rows;
};

struct workers {
    struct bands bands;
    int threads, started;
    uv_thread_t helpers[WORKERS_MAX_THREADS];
    int core; // the caller's, which they are kept off

    uv_mutex_t mutex; // guards changes to all the rest
    uv_cond_t has_work, is_done;
    bool has_task;
    struct task task;
    // The rows that nobody has taken. The caller takes them from the top and its helpers from the bottom, so
    // that rows mostly stay in one core's cache from pass to pass.
    int first_free, end_free;
    atomic_int openings; // for more helpers on this task
    atomic_int rows_unfinished;
    bool stopping;
};

// Takes bands until none is left. The mutex is held before and after.
static void work_on_bands(struct workers *workers, bool from_top) {
    while (workers->first_free < workers->end_free) {
        const struct task task = workers->task;
        int count = min_int(task.band_rows, workers->end_free - workers->first_free);
        int first = from_top ? workers->first_free : workers->end_free - count;
        if (from_top) {
            workers->first_free += count;
        } else {
            workers->end_free -= count;
        }
        uv_mutex_unlock(&workers->mutex);
        task.work(task.user, first, first + count);
        uv_mutex_lock(&workers->mutex);
        workers->rows_unfinished -= count;
    }
    workers->openings = 0;
}

// Lets go of the mutex for a moment, or until the count's being zero is as wanted.
static void watch(struct workers *workers, const atomic_int *count, bool wants_zero) {
    uv_mutex_unlock(&workers->mutex);
    double end = clock_now() + WATCH_TIME;
    while ((*count == 0) != wants_zero && clock_now() < end) {
    }
    uv_mutex_lock(&workers->mutex);
}

static void help(void *argument) {
    struct workers *workers = argument;
    uv_mutex_lock(&workers->mutex);
    while (!workers->stopping) {
        if (!workers->openings) {
            uv_cond_wait(&workers->has_work, &workers->mutex);
            continue;
        }
        workers->openings--;
        work_on_bands(workers, false);
        if (!workers->rows_unfinished) {
            uv_cond_signal(&workers->is_done);
        }
        watch(workers, &workers->openings, false);
    }
    uv_mutex_unlock(&workers->mutex);
}

// Where Linux does not know which cores share a cache, as on some virtual machines, it wakes a thread on its
// waker's core and moves it only after milliseconds. Should this fail, the helpers merely help less.
static void keep_helpers_apart(struct workers *workers) {
    int core = sched_getcpu();
    cpu_set_t others;
    if (core == workers->core || core < 0 || sched_getaffinity(0, sizeof others, &others) != 0) {
        return;
    }
    workers->core = core;
    CPU_CLR(core, &others);
    for (int i = 0; i < workers->started; i++) {
        pthread_setaffinity_np(workers->helpers[i], sizeof others, &others);
    }
}

static void begin(struct workers *workers, struct task task, int helpers) {
    while (workers->started < helpers) {
        thread_start(&workers->helpers[workers->started++], help, workers);
        workers->core = -1;
    }
    keep_helpers_apart(workers);
    uv_mutex_lock(&workers->mutex);
    workers->has_task = true;
    workers->task = task;
    workers->first_free = 0;
    workers->end_free = task.rows;
    workers->rows_unfinished = task.rows;
    workers->openings = helpers;
    uv_mutex_unlock(&workers->mutex);
    uv_cond_broadcast(&workers->has_work);
}

// The caller works too, so on a busy machine it waits only for bands that a helper has begun.
void workers_finish(struct bands *bands) {
    struct workers *workers = (struct workers *)bands;
    uv_mutex_lock(&workers->mutex);
    work_on_bands(workers, true);
    watch(workers, &workers->rows_unfinished, true);
    while (workers->rows_unfinished) {
        uv_cond_wait(&workers->is_done, &workers->mutex);
    }
    workers->has_task = false;
    uv_mutex_unlock(&workers->mutex);
}

static int count_helpers(const struct workers *workers, int cells) {
    return min_int(workers->threads, cells / CELLS_PER_THREAD) - 1;
}

static void run(struct bands *bands, band_work *work, const void *user, int rows, int columns) {
    struct workers *workers = (struct workers *)bands;
    int helpers = count_helpers(workers, rows * columns);
    if (helpers < 1 || workers->has_task) {
        work(user, 0, rows);
        return;
    }
    begin(workers, (struct task){work, user, rows, .band_rows = 1 + CELLS_PER_BAND / columns}, helpers);
    workers_finish(bands);
}

bool workers_hand_over(struct bands *bands, band_work *work, const void *user, int cells) {
    struct workers *workers = (struct workers *)bands;
    bool is_worth_it =
        workers->threads > 1 && cells >= CELLS_TO_HAND_OVER && count_helpers(workers, cells) < 1;
    if (is_worth_it) {
        begin(workers, (struct task){work, user, .rows = 1, .band_rows = 1}, 1);
    }
    return is_worth_it;
}

struct bands *workers_create(int threads) {
    struct workers *workers = mem_alloc(1, sizeof *workers);
    workers->bands.run = run;
    workers->threads = threads ? threads : min_int((int)uv_available_parallelism(), USUAL_THREADS);
    uv_mutex_init(&workers->mutex);
    uv_cond_init(&workers->has_work);
    uv_cond_init(&workers->is_done);
    return &workers->bands;
}

int workers_threads(const struct bands *bands) {
    return ((const struct workers *)bands)->threads;
}

void workers_destroy(struct bands *bands) {
    struct workers *workers = (struct workers *)bands;
    uv_mutex_lock(&workers->mutex);
    workers->stopping = true;
    uv_cond_broadcast(&workers->has_work);
    uv_mutex_unlock(&workers->mutex);
    for (int i = 0; i < workers->started; i++) {
        uv_thread_join(&workers->helpers[i]);
    }
    uv_cond_destroy(&workers->has_work);
    uv_cond_destroy(&workers->is_done);
    uv_mutex_destroy(&workers->mutex);
    free(workers);
}
