// A pond's subjects on NATS. libnats has threads of its own; this hands their messages to the loop, in order.
// A topic is a subject without the pond's prefix.
#pragma once

#include <stdint.h>
#include <uv.h>

#include "common/error.h"
#include "server/cluster/nats_options.h"

struct bus;

struct bus_message {
    const char *topic;
    const char *reply; // a whole subject, or NULL
    const uint8_t *data;
    size_t size;
};

struct bus_spec {
    struct nats_options options;
    void (*on_message)(void *user, const struct bus_message *message);
    void *user;
    uint64_t *sent_bytes;
};

// While NATS cannot be reached, it keeps trying, and what is published is lost. It fails if NATS refuses it
// now. It must be stopped and destroyed in either case.
bool bus_create(struct bus **place, uv_loop_t *loop, const struct bus_spec *spec, struct error *error);
// Only before it starts. Waits up to a second, and returns whether anyone answers.
bool bus_is_answered(struct bus *bus, const char *topic);
// From here on nothing waits for NATS. Before this, and once stopped, the calls below do nothing.
void bus_start(struct bus *bus);
void bus_listen(struct bus *bus, const char *topic, bool listen);
void bus_publish(struct bus *bus, const char *topic, const void *data, size_t size);
void bus_reply(struct bus *bus, const char *subject, const void *data, size_t size);
size_t bus_max_size(const struct bus *bus);
void bus_stop(struct bus *bus);
// After the loop has run dry.
void bus_destroy(struct bus *bus);
