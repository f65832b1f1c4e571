#include "server/cluster/edge.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "server/cluster/proxy.h"

enum {
    BEAT_MS = 25,
    BATCH_MS = 2, // what senders send within this goes to the origin as one message
};

struct edge {
    struct backend backend; // first, so that it leads back here
    struct edge_spec spec;
    struct uplink uplink;
    struct mirrors mirrors;
    struct proxy proxy;
    uv_timer_t beat, batch;
    uv_async_t deliver;
};

static void on_batch(uv_timer_t *timer) {
    uplink_flush(&((struct edge *)timer->data)->uplink);
}

// After anything that may have left work for the network or the origin.
static void settle(struct edge *edge) {
    mirrors_serve(&edge->mirrors);
    if (edge->uplink.done.first) {
        uv_async_send(&edge->deliver);
    }
    if (edge->uplink.out.message.size && !uv_is_active((uv_handle_t *)&edge->batch)) {
        uv_timer_start(&edge->batch, on_batch, BATCH_MS, 0);
    }
}

static void on_deliver(uv_async_t *handle) {
    struct edge *edge = handle->data;
    for (struct job *job; (job = job_list_take(&edge->uplink.done, NULL));) {
        edge->spec.on_job(edge->spec.user, job);
    }
}

static void start_over(struct edge *edge, const char *why) {
    bool was_up = edge->uplink.up;
    uplink_restart(&edge->uplink);
    if (was_up) {
        log_info("%s: starting over", why);
        mirrors_reset(&edge->mirrors);
        proxy_reset(&edge->proxy);
        edge->spec.on_loss(edge->spec.user);
    }
}

// Returns false if the session must end.
static bool take_record(struct edge *edge, struct record *record) {
    struct uplink *uplink = &edge->uplink;
    if (record->type == RECORD_PONG) {
        bool was_up = uplink->up;
        unsigned old_flags = uplink->flags;
        uplink_take_pong(uplink, &record->payload);
        mirrors_take_sequences(&edge->mirrors, record->payload);
        if (!was_up) {
            log_info("serving the pond \"%s\" from its origin", edge->spec.options.pond);
        }
        return !was_up || !((old_flags ^ uplink->flags) & PONG_OVERVIEW);
    }
    if (record->type == RECORD_REPLY) {
        proxy_take_reply(&edge->proxy, record->slot, record->payload);
    } else if (record->type == RECORD_EVENT) {
        proxy_take_event(&edge->proxy, record->slot, record->payload);
    } else if (record->type == RECORD_KEYFRAME && record->slot < MAX_FEEDS) {
        mirrors_take_keyframe(&edge->mirrors, record->slot, record->payload);
    }
    return true;
}

static void take_part(struct edge *edge, const struct bus_message *part) {
    struct channel *in = &edge->uplink.in;
    if (!channel_receive(in, part)) {
        start_over(edge, "a message from the origin was lost");
        return;
    }
    edge->uplink.heard = clock_now();
    struct reader message = {.data = in->message.data, .left = in->complete ? in->message.size : 0};
    for (struct record record; message.left && channel_next_record(&message, &record);) {
        if (!take_record(edge, &record)) {
            start_over(edge, "the pond's grid has changed what phones are sent");
            return;
        }
    }
}

static void on_message(void *user, const struct bus_message *message) {
    struct edge *edge = user;
    if (strncmp(message->topic, "feed.", strlen("feed.")) == 0) {
        mirrors_take_part(&edge->mirrors, (int)strtol(message->topic + strlen("feed."), NULL, 10), message);
    } else if (channel_sender(message) == edge->uplink.out.id) {
        take_part(edge, message);
    }
    settle(edge);
}

static void on_beat(uv_timer_t *timer) {
    struct edge *edge = timer->data;
    if (!uplink_keep_alive(&edge->uplink)) {
        start_over(edge, "the origin does not answer");
    }
    settle(edge);
}

static void submit(struct backend *backend, struct job *job) {
    proxy_submit(&((struct edge *)backend)->proxy, job);
    settle((struct edge *)backend);
}

static void want_keyframe(struct backend *backend, feed_set feeds) {
    mirrors_want_keyframe(&((struct edge *)backend)->mirrors, feeds);
}

static double read_clock(const struct backend *backend) {
    return uplink_time(&((const struct edge *)backend)->uplink);
}

static bool check_health(struct backend *backend, struct error *error) {
    const struct uplink *uplink = &((struct edge *)backend)->uplink;
    return (uplink->up && !(uplink->flags & PONG_STALLED)) ||
           error_set(error, ERROR_UNAVAILABLE, "%s",
                     uplink->up ? "the origin's tick thread has stalled"
                                : "this edge has no connection to the pond's origin");
}

bool edge_create(struct edge **edge_place, uv_loop_t *loop, const struct edge_spec *spec,
                 struct error *error) {
    struct edge *edge = *edge_place = mem_alloc(1, sizeof *edge);
    edge->backend = (struct backend){
        .submit = submit, .want_keyframe = want_keyframe, .time = read_clock, .check_health = check_health};
    edge->spec = *spec;
    edge->mirrors.uplink = edge->proxy.uplink = &edge->uplink;
    edge->proxy.mirrors = &edge->mirrors;
    uv_timer_init(loop, &edge->beat);
    uv_timer_init(loop, &edge->batch);
    uv_async_init(loop, &edge->deliver, on_deliver);
    edge->beat.data = edge->batch.data = edge->deliver.data = edge;
    if (!bus_create(&edge->uplink.bus, loop,
                    &(struct bus_spec){spec->options, on_message, edge, spec->sent_bytes}, error)) {
        return false;
    }
    bus_start(edge->uplink.bus);
    log_info("looking for the origin of the pond \"%s\"", spec->options.pond);
    uplink_restart(&edge->uplink);
    uv_timer_start(&edge->beat, on_beat, BEAT_MS, BEAT_MS);
    return true;
}

struct backend *edge_backend(struct edge *edge) {
    return &edge->backend;
}

void edge_stop(struct edge *edge) {
    mirrors_reset(&edge->mirrors);
    uplink_close(&edge->uplink);
    bus_stop(edge->uplink.bus);
    uv_close((uv_handle_t *)&edge->beat, NULL);
    uv_close((uv_handle_t *)&edge->batch, NULL);
    uv_close((uv_handle_t *)&edge->deliver, NULL);
}

void edge_destroy(struct edge *edge) {
    bus_destroy(edge->uplink.bus);
    proxy_destroy(&edge->proxy);
    job_list_clear(&edge->uplink.done);
    free(edge);
}
