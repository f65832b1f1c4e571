#include "server/cluster/origin.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "server/cluster/sessions.h"

#define SILENCE_SECONDS 5.0 // after which an edge, or a rival origin, has gone
enum {
    BEAT_MS = 1000,
    MAX_SCRIPT_JOBS = 4096,
};

static const char *const topics[] = {"claim", "origin", "commands"};

struct origin {
    struct bus *bus;
    const char *pond;
    struct remotes remotes;
    struct sessions sessions;
    uv_timer_t beat;
    uv_prepare_t before_sleep;
    double started, yielding_until;
};

static void answer_script(struct remote *remote, struct job *job) {
    struct origin *origin = remote->owner;
    if (job_result_size(job) > bus_max_size(origin->bus)) {
        error_format(&job->error, ERROR_TOO_LARGE,
                     "the commands were carried out, but the reply is too large for NATS");
        job_withdraw_result(job);
    }
    long_text_flatten(&job->opening, &job->result);
    if (remote->reply) {
        bus_reply(origin->bus, remote->reply, job->result.data, job->result.size);
    }
    remote_leave(remote);
}

// Each message is a sender of its own, as a POST is.
static void take_script(struct origin *origin, const struct bus_message *message) {
    if (origin->remotes.jobs >= MAX_SCRIPT_JOBS) {
        struct job refusal = {.error = {ERROR_BUSY, "too many messages are waiting: slow down"}};
        job_reply(&refusal, 0);
        origin->remotes.peers->counters.refusals[ERROR_BUSY]++;
        if (message->reply) {
            bus_reply(origin->bus, message->reply, refusal.result.data, refusal.result.size);
        }
        buffer_destroy(&refusal.result);
        return;
    }
    struct remote *remote = remote_create(&origin->remotes, "", answer_script);
    remote->owner = origin;
    remote->reply = message->reply ? mem_copy(message->reply, strlen(message->reply) + 1) : NULL;
    remote_submit(remote, job_create(JOB_COMMANDS, &remote->sender),
                  (struct reader){.data = message->data, .left = message->size});
}

// Two can start unaware of each other while NATS is down or split. Then the younger gives way.
static void take_claim(struct origin *origin, const struct bus_message *message) {
    double now = clock_now();
    struct reader in = {.data = message->data, .left = message->size};
    if (message->reply) {
        bus_reply(origin->bus, message->reply, "taken", strlen("taken"));
    } else if (reader_f64(&in, 0, 1e12) > now - origin->started) {
        if (now >= origin->yielding_until) {
            log_error("the pond \"%s\" has an older origin on NATS: this one serves only its own viewers "
                      "while that lasts",
                      origin->pond);
        }
        origin->yielding_until = now + SILENCE_SECONDS;
        sessions_end_silent(&origin->sessions, 0);
    }
}

static void on_message(void *user, const struct bus_message *message) {
    struct origin *origin = user;
    if (strcmp(message->topic, topics[0]) == 0) {
        take_claim(origin, message);
    } else if (clock_now() < origin->yielding_until) {
        return;
    } else if (strcmp(message->topic, topics[1]) == 0) {
        sessions_receive(&origin->sessions, message);
    } else {
        take_script(origin, message);
    }
}

static void on_beat(uv_timer_t *timer) {
    struct origin *origin = timer->data;
    struct buffer age = {0};
    buffer_put_f64(&age, clock_now() - origin->started);
    bus_publish(origin->bus, topics[0], age.data, age.size);
    buffer_destroy(&age);
    sessions_end_silent(&origin->sessions, SILENCE_SECONDS);
}

static void on_before_sleep(uv_prepare_t *handle) {
    sessions_flush(&((struct origin *)handle->data)->sessions);
}

bool origin_create(struct origin **origin_place, uv_loop_t *loop, const struct nats_options *options,
                   struct peers *peers, struct error *error) {
    struct origin *origin = *origin_place = mem_alloc(1, sizeof *origin);
    origin->pond = options->pond;
    origin->started = clock_now();
    origin->remotes.peers = peers;
    uv_timer_init(loop, &origin->beat);
    uv_prepare_init(loop, &origin->before_sleep);
    origin->beat.data = origin->before_sleep.data = origin;
    if (!bus_create(&origin->bus, loop,
                    &(struct bus_spec){*options, on_message, origin, &peers->counters.nats_bytes}, error)) {
        return false;
    }
    if (bus_is_answered(origin->bus, topics[0])) {
        return error_set(
            error, ERROR_CONFLICT,
            "the pond \"%s\" already has an origin on NATS: add --edge to serve that one, or choose "
            "another name with --pond",
            options->pond);
    }
    origin->sessions.bus = origin->bus;
    origin->sessions.remotes = &origin->remotes;
    bus_start(origin->bus);
    for (int i = 0; i < COUNT_OF(topics); i++) {
        bus_listen(origin->bus, topics[i], true);
    }
    uv_timer_start(&origin->beat, on_beat, 0, BEAT_MS);
    uv_prepare_start(&origin->before_sleep, on_before_sleep);
    return true;
}

void origin_publish(struct origin *origin, struct job *job) {
    sessions_publish(&origin->sessions, job);
}

void origin_stop(struct origin *origin) {
    bus_stop(origin->bus);
    uv_close((uv_handle_t *)&origin->beat, NULL);
    uv_close((uv_handle_t *)&origin->before_sleep, NULL);
}

void origin_destroy(struct origin *origin) {
    bus_destroy(origin->bus);
    sessions_destroy(&origin->sessions);
    remotes_destroy(&origin->remotes);
    free(origin);
}
