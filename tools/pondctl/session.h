// One run of pondctl against a server: connect, do one task, and leave.
#pragma once

#include "protocol/client/client.h"

// A task's struct starts with one of these. It sets the callbacks that it needs.
struct session {
    void (*on_open)(struct session *session);
    void (*on_reply)(struct session *session, const cJSON *reply);
    void (*on_frame)(struct session *session, const uint8_t *data, size_t size);
    void (*on_beat)(struct session *session); // ten times a second, once open
    void (*on_event)(struct session *session, const cJSON *event);
    void (*on_interrupt)(struct session *session); // SIGINT or SIGTERM; without it, they end the program
    void (*on_end)(struct session *session);       // to close handles of its own

    struct client *client;
    uv_timer_t timer;
    uv_signal_t signals[2];
    bool ended;
    struct error error;
};

// Returns once the task ends the session or the connection is lost. On failure, see `error`.
bool session_run(struct session *session, const struct url *url);
// It has failed if `error` is set.
void session_end(struct session *session);
void session_send(struct session *session, const char *json);
// Prints `value` as a line of standard output, and ends the session if nobody is reading.
void session_print(struct session *session, const cJSON *value);
