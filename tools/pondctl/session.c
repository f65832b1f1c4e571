#include "tools/pondctl/session.h"

#include <errno.h>
#include <string.h>

#include "common/log.h"

enum {
    BEAT_MS = 100
};

void session_end(struct session *session) {
    if (!session->ended) {
        session->ended = true;
        uv_close((uv_handle_t *)&session->timer, NULL);
        for (int i = 0; session->on_interrupt && i < 2; i++) {
            uv_close((uv_handle_t *)&session->signals[i], NULL);
        }
        if (session->on_end) {
            session->on_end(session);
        }
        client_stop(session->client);
    }
}

void session_send(struct session *session, const char *json) {
    client_send(session->client, json, strlen(json));
}

void session_print(struct session *session, const cJSON *value) {
    struct buffer line = {0};
    json_flush(value ? json_exact(value) : cJSON_CreateNull(), &line);
    if ((puts(buffer_text(&line)) < 0 || fflush(stdout) != 0)) {
        if (errno != EPIPE) {
            error_format(&session->error, ERROR_UNAVAILABLE, "cannot write the output: %s", strerror(errno));
        }
        session_end(session);
    }
    buffer_destroy(&line);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    struct session *session = handle->data;
    session->on_interrupt(session);
}

static void on_timer(uv_timer_t *timer) {
    struct session *session = timer->data;
    session->on_beat(session);
}

static void on_open(void *user) {
    struct session *session = user;
    if (session->on_beat) {
        uv_timer_start(&session->timer, on_timer, BEAT_MS, BEAT_MS);
    }
    session->on_open(session);
}

static void on_close(void *user, const struct error *why) {
    struct session *session = user;
    session->error = *why;
    session_end(session);
}

static void on_text(void *user, const cJSON *reply) {
    struct session *session = user;
    if (cJSON_IsString(json_member(reply, "warning"))) {
        log_info("warning: %s", json_member(reply, "warning")->valuestring);
    }
    if (!json_member(reply, "event")) {
        session->on_reply(session, reply);
    } else if (session->on_event) {
        session->on_event(session, reply);
    }
}

static void on_frame(void *user, const uint8_t *data, size_t size) {
    struct session *session = user;
    if (session->on_frame) {
        session->on_frame(session, data, size);
    }
}

bool session_run(struct session *session, const struct url *url) {
    uv_loop_t loop;
    uv_loop_init(&loop);
    struct client_spec spec = {.url = *url,
                               .is_operator = true,
                               .user = session,
                               .on_open = on_open,
                               .on_close = on_close,
                               .on_text = on_text,
                               .on_frame = on_frame};
    session->client = client_create(&loop, &spec, &session->error);
    if (session->client) {
        uv_timer_init(&loop, &session->timer);
        session->timer.data = session;
        for (int i = 0; session->on_interrupt && i < 2; i++) {
            uv_signal_init(&loop, &session->signals[i]);
            session->signals[i].data = session;
            uv_signal_start(&session->signals[i], on_signal, i ? SIGTERM : SIGINT);
        }
        uv_run(&loop, UV_RUN_DEFAULT);
        client_destroy(session->client);
    }
    uv_loop_close(&loop);
    return !session->error.code;
}
