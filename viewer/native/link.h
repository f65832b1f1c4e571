// The native viewer's connection. It runs on a thread of its own, so that slow drawing neither delays
// touches nor spoils the arrival times of frames. Call these from the thread that draws.
#pragma once

#include "common/buffer.h"
#include "protocol/client/url.h"

enum link_event {
    LINK_OPENED,
    LINK_CLOSED,
    LINK_FRAME,
    LINK_REPLY, // only those that say more than "ok"
};

typedef void link_handler(void *user, enum link_event event, const uint8_t *data, size_t size, double time);

// Keeps connecting until destroyed. Any `wake` is called, on the link's thread, when there is news.
struct link *link_create(const struct url *url, void (*wake)(void), struct error *error);
// Dropped while there is no connection.
void link_send(struct link *link, const char *json);
// Returns when there is news, or after this long.
void link_wait(struct link *link, double seconds);
// Hands over the news so far, in order.
void link_poll(struct link *link, link_handler *handler, void *user);
void link_destroy(struct link *link);
