#include "server/cluster/uplink.h"

#include <inttypes.h>
#include <string.h>

#include "common/clock.h"

#define PING_SECONDS 0.1
// Without a pong: in a session, and for its first.
#define SILENCE_SECONDS 2.0
#define FIRST_SECONDS 1.0

static void hear_origin(struct uplink *uplink, bool hear) {
    char topic[TOPIC_SIZE];
    snprintf(topic, sizeof topic, "edge.%016" PRIx64, uplink->out.id);
    bus_listen(uplink->bus, topic, hear);
}

void uplink_close(struct uplink *uplink) {
    hear_origin(uplink, false);
    buffer_destroy(&uplink->in.message);
    buffer_destroy(&uplink->out.message);
    *uplink = (struct uplink){uplink->bus, .done = uplink->done};
}

void uplink_restart(struct uplink *uplink) {
    uplink_close(uplink);
    uv_random(NULL, NULL, &uplink->out.id, sizeof uplink->out.id, 0, NULL);
    uplink->out.id |= 1;
    hear_origin(uplink, true);
    uplink->heard = clock_now();
    uplink_keep_alive(uplink);
}

void uplink_flush(struct uplink *uplink) {
    channel_flush(&uplink->out, uplink->bus, "origin");
}

bool uplink_keep_alive(struct uplink *uplink) {
    double now = clock_now();
    if (now >= uplink->next_ping) {
        struct buffer head = {0};
        buffer_put_f64(&head, now);
        channel_add(&uplink->out, RECORD_PING, 0, &head, NULL);
        uplink_flush(uplink);
        uplink->next_ping = now + PING_SECONDS;
    }
    return now < uplink->heard + (uplink->up ? SILENCE_SECONDS : FIRST_SECONDS);
}

void uplink_take_pong(struct uplink *uplink, struct reader *in) {
    double sent = reader_f64(in, 0, 1e12);
    clock_sync_add(&uplink->sync, sent, reader_f64(in, 0, 1e12), clock_now());
    uint64_t tick = reader_uint(in, 8);
    uplink->tick = tick > uplink->tick ? tick : uplink->tick;
    uplink->time = reader_f64(in, 0, 1e12);
    uplink->flags = (unsigned)reader_uint(in, 1);
    uplink->stirring = (int)reader_uint(in, 2);
    uplink->up = true;
}

void uplink_send_job(struct uplink *uplink, int slot, const struct job *job, const struct buffer *text) {
    const char *address = job->sender ? job->sender->address : "";
    struct buffer head = {0};
    static const uint8_t kinds[] = {[JOB_COMMANDS] = 0, [JOB_STATE] = 1, [JOB_HEIGHTS] = 2}; // on the wire
    unsigned flags = JOB_LASTING | JOB_MIRROR;
    if (job->sender) {
        flags = job->sender->lasting ? JOB_LASTING : 0;
    }
    buffer_put_uint(&head, kinds[job->kind], 1);
    buffer_put_uint(&head, job->heights, 1);
    buffer_put_uint(&head, job->batch.role, 1);
    buffer_put_uint(&head, flags, 1);
    buffer_put_uint(&head, strlen(address), 1);
    buffer_append(&head, address, strlen(address));
    channel_add(&uplink->out, RECORD_JOB, slot, &head, text);
    if (uplink->out.message.size > MAX_MESSAGE_BYTES) {
        uplink_flush(uplink);
    }
}

double uplink_time(const struct uplink *uplink) {
    return clock_now() - uplink->sync.offset;
}

uint64_t uplink_tick(const struct uplink *uplink) {
    bool runs = uplink->up && !(uplink->flags & (PONG_PAUSED | PONG_STALLED));
    return uplink->tick +
           (runs ? (uint64_t)(fmin(fmax(uplink_time(uplink) - uplink->time, 0), SILENCE_SECONDS) * TICK_RATE)
                 : 0);
}
