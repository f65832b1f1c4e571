#include "viewer/video/steady_writer.h"

#include <inttypes.h>
#include <math.h>

#include "common/clock.h"
#include "common/mem.h"
#include "common/thread.h"

#define MAX_BACKLOG 2.0 // seconds

struct steady_writer {
    struct y4m *y4m;
    double start, frames;
    uv_thread_t thread;
    atomic_bool has_ended;
    _Atomic int64_t dropped;

    // The thread's own.
    struct buffer in_hand;
    int64_t next, written, repeated;
    double last_complaint;
    struct error error;

    uv_mutex_t mutex; // guards the rest
    uv_cond_t shown;
    struct buffer latest;
    int64_t latest_frame;
    bool has_latest; // which the thread has yet to take
};

static void swap(struct buffer *a, struct buffer *b) {
    struct buffer first = *a;
    *a = *b;
    *b = first;
}

int64_t steady_writer_present_frame(const struct steady_writer *writer) {
    return (int64_t)((clock_now() - writer->start) * writer->y4m->fps);
}

double steady_writer_time_of(const struct steady_writer *writer, int64_t frame) {
    return writer->start + (double)frame / writer->y4m->fps;
}

double steady_writer_place_of(const struct steady_writer *writer, int64_t frame) {
    return (fmin((double)frame, writer->frames) - (double)writer->dropped) / writer->y4m->fps;
}

// Waits for the next frame's picture until that frame's time is over. Returns whether it has a new one.
static bool take_picture(struct steady_writer *writer) {
    double deadline = steady_writer_time_of(writer, writer->next + 1);
    uv_mutex_lock(&writer->mutex);
    for (double left; writer->latest_frame < writer->next && (left = deadline - clock_now()) > 0;) {
        uv_cond_timedwait(&writer->shown, &writer->mutex, (uint64_t)(left * 1e9));
    }
    bool is_new = writer->has_latest;
    if (is_new) {
        swap(&writer->latest, &writer->in_hand);
        writer->has_latest = false;
    }
    uv_mutex_unlock(&writer->mutex);
    return is_new;
}

static void drop_backlog(struct steady_writer *writer) {
    double oldest = (double)steady_writer_present_frame(writer) - ceil(MAX_BACKLOG * writer->y4m->fps);
    int64_t excess = (int64_t)fmin(oldest, writer->frames) - writer->next;
    if (excess > 0) {
        writer->next += excess;
        writer->dropped += excess;
        log_seldom(&writer->last_complaint, clock_now(),
                   "the video is read too slowly, so frames are dropped: try a smaller --window or --fps");
    }
}

static void write_frames(void *argument) {
    struct steady_writer *writer = argument;
    while ((double)writer->next < writer->frames && !*writer->y4m->spec.stopping) {
        bool is_new = take_picture(writer);
        if (!y4m_write(writer->y4m, &writer->in_hand, &writer->error)) {
            break;
        }
        writer->written++;
        if (!is_new) {
            writer->repeated++;
        }
        writer->next++;
        drop_backlog(writer);
    }
    writer->has_ended = true;
}

struct steady_writer *steady_writer_start(struct y4m *y4m, struct buffer *first, double frames) {
    struct steady_writer *writer = mem_alloc(1, sizeof *writer);
    writer->y4m = y4m;
    writer->start = clock_now();
    writer->frames = frames;
    uv_mutex_init(&writer->mutex);
    uv_cond_init(&writer->shown);
    steady_writer_show(writer, 0, first);
    thread_start(&writer->thread, write_frames, writer);
    return writer;
}

void steady_writer_show(struct steady_writer *writer, int64_t frame, struct buffer *planes) {
    uv_mutex_lock(&writer->mutex);
    swap(&writer->latest, planes);
    writer->latest_frame = frame;
    writer->has_latest = true;
    uv_cond_signal(&writer->shown);
    uv_mutex_unlock(&writer->mutex);
}

bool steady_writer_is_done(const struct steady_writer *writer) {
    return writer->has_ended || clock_now() > writer->start + writer->frames / writer->y4m->fps + MAX_BACKLOG;
}

bool steady_writer_finish(struct steady_writer *writer, double *seconds, struct error *error) {
    uv_thread_join(&writer->thread);
    log_info("wrote %" PRId64 " frames, of which %" PRId64 " are repeats, and dropped %" PRId64,
             writer->written, writer->repeated, (int64_t)writer->dropped);
    *seconds = (double)writer->written / writer->y4m->fps;
    bool ok = !writer->error.code;
    if (!ok) {
        *error = writer->error;
    }
    uv_cond_destroy(&writer->shown);
    uv_mutex_destroy(&writer->mutex);
    buffer_destroy(&writer->in_hand);
    buffer_destroy(&writer->latest);
    free(writer);
    return ok;
}
