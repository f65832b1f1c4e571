// A connection to a pond, on the caller's libuv loop. Use it only from that loop's thread.
#pragma once

#include <uv.h>

#include "protocol/client/url.h"
#include "protocol/formats/json.h"

enum {
    CLIENT_MAX_QUEUED = 1024
}; // messages waiting to be sent

// Every callback is optional, and may call any function here but client_destroy.
struct client_spec {
    struct url url;
    bool reconnect;   // keep trying, twice a second
    bool is_operator; // ask for a place that a full server keeps for operators, as a token does
    void *user;
    void (*on_open)(void *user);
    // Also when connecting fails. What was queued is dropped.
    void (*on_close)(void *user, const struct error *why);
    // The reply to each message, in order, or an event.
    void (*on_text)(void *user, const cJSON *message);
    // A frame with its body inflated, ready for decoder_apply.
    void (*on_frame)(void *user, const uint8_t *data, size_t size);
};

// Starts connecting once the loop runs. Returns NULL on failure.
struct client *client_create(uv_loop_t *loop, const struct client_spec *spec, struct error *error);
// Returns false if the connection is not open, or the queue is full.
bool client_send(struct client *client, const char *text, size_t size);
// Starts the stream, or asks for a keyframe.
void client_subscribe(struct client *client, int format);
// Closes the connection and calls nothing more, so that the loop can run dry.
void client_stop(struct client *client);
// After that.
void client_destroy(struct client *client);

// Returns false, with the server's words in `error`, if `reply` is a refusal.
bool client_check_reply(const cJSON *reply, struct error *error);
