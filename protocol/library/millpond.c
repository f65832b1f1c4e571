#include "protocol/library/millpond.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/client/client.h"
#include "protocol/stream/decoder.h"

enum {
    MAX_EVENT_BYTES = 16 << 20
};

struct millpond {
    uv_loop_t loop;
    uv_timer_t timer;
    struct client *client;
    struct error error;
    bool open, answered, has_news, timed_out;
    struct buffer reply, event, heights;
    struct buffer events; // C strings
    struct decoder decoder;
};

static void on_open(void *user) {
    ((struct millpond *)user)->open = true;
}

static void on_close(void *user, const struct error *why) {
    ((struct millpond *)user)->error = *why;
}

static void on_text(void *user, const cJSON *message) {
    struct millpond *pond = user;
    if (!message) {
        error_format(&pond->error, ERROR_BAD_JSON, "the server's reply makes no sense");
    } else if (!json_member(message, "event")) {
        pond->reply.size = 0;
        json_flush(json_exact(message), &pond->reply);
        pond->answered = true;
    } else if (pond->events.size > MAX_EVENT_BYTES) {
        error_format(&pond->error, ERROR_LIMIT, "over %d bytes of events were not taken", MAX_EVENT_BYTES);
    } else {
        json_flush(json_exact(message), &pond->events);
        buffer_put_uint(&pond->events, 0, 1);
        pond->has_news = true;
    }
}

// Only the caller knows what it subscribed to, so damage is the caller's to mend.
static void on_frame(void *user, const uint8_t *data, size_t size) {
    struct millpond *pond = user;
    pond->has_news |= decoder_apply(&pond->decoder, data, size, &(struct error){0}) != DECODE_WAITING;
}

static bool run_until(struct millpond *pond, const bool *done) {
    while (!*done && !pond->error.code && !pond->timed_out) {
        uv_run(&pond->loop, UV_RUN_ONCE);
    }
    return *done;
}

struct millpond *millpond_connect(const char *url, const char *token, const char *ca_file) {
    struct millpond *pond = mem_alloc(1, sizeof *pond);
    uv_loop_init(&pond->loop);
    uv_timer_init(&pond->loop, &pond->timer);
    pond->timer.data = pond;
    struct client_spec spec = {.user = pond, on_open, on_close, on_text, on_frame};
    if (url_parse(url, &spec.url, &pond->error)) {
        snprintf(spec.url.token, sizeof spec.url.token, "%s", token ? token : "");
        spec.url.ca = ca_file;
        pond->client = client_create(&pond->loop, &spec, &pond->error);
    }
    run_until(pond, &pond->open);
    return pond;
}

const char *millpond_error(const struct millpond *pond) {
    return pond->error.code ? pond->error.message : NULL;
}

const char *millpond_send(struct millpond *pond, const char *json) {
    pond->answered = false;
    bool sent = !pond->error.code && client_send(pond->client, json, strlen(json));
    return sent && run_until(pond, &pond->answered) ? buffer_text(&pond->reply) : NULL;
}

static void on_timeout(uv_timer_t *timer) {
    ((struct millpond *)timer->data)->timed_out = true;
    uv_stop(timer->loop); // or the loop would go on to sleep
}

bool millpond_wait(struct millpond *pond, int milliseconds) {
    uv_update_time(&pond->loop);
    uv_timer_start(&pond->timer, on_timeout, milliseconds > 0 ? milliseconds : 0, 0);
    bool has_news = run_until(pond, &pond->has_news);
    uv_timer_stop(&pond->timer);
    pond->has_news = pond->timed_out = false;
    return has_news;
}

const char *millpond_next_event(struct millpond *pond) {
    struct buffer *events = &pond->events;
    if (!events->size) {
        return NULL;
    }
    pond->event.size = 0;
    buffer_append(&pond->event, events->data, strlen((const char *)events->data) + 1);
    buffer_drop_first(events, pond->event.size);
    return (const char *)pond->event.data;
}

const float *millpond_ripples(struct millpond *pond, int *columns, int *rows, uint64_t *tick) {
    const struct layer *layer = &pond->decoder.stream.layers[LAYER_RIPPLE];
    if (!pond->decoder.live) {
        return NULL;
    }
    *columns = layer->shape.columns;
    *rows = layer->shape.rows;
    *tick = pond->decoder.header.tick;
    pond->heights.size = 0;
    float *heights = (float *)buffer_extend(&pond->heights, layer_cells(layer) * sizeof *heights);
    layer_heights(layer, heights);
    return heights;
}

void millpond_close(struct millpond *pond) {
    uv_close((uv_handle_t *)&pond->timer, NULL);
    if (pond->client) {
        client_stop(pond->client);
    }
    uv_run(&pond->loop, UV_RUN_DEFAULT);
    if (pond->client) {
        client_destroy(pond->client);
    }
    uv_loop_close(&pond->loop);
    decoder_destroy(&pond->decoder);
    struct buffer *buffers[] = {&pond->reply, &pond->event, &pond->heights, &pond->events};
    for (int i = 0; i < COUNT_OF(buffers); i++) {
        buffer_destroy(buffers[i]);
    }
    free(pond);
}
