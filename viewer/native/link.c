#include "viewer/native/link.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/thread.h"
#include "protocol/client/client.h"

enum {
    // A view that is not collecting its news loses frames past this, and starts the stream afresh.
    MAX_NEWS_BYTES = 16 << 20,
    MAX_OUTGOING_BYTES = 1 << 20,
};

// In `news`, each is followed by its data.
struct record {
    enum link_event event;
    size_t size;
    double time;
};

struct link {
    uv_thread_t thread;
    uv_loop_t loop;
    uv_async_t nudge;
    struct client *client;
    struct url url;
    void (*wake)(void);
    bool complained; // of the present outage

    uv_mutex_t mutex; // guards the rest
    uv_cond_t has_news;
    struct buffer news;
    struct buffer outgoing; // C strings
    bool dropped_frames, stopping;
};

static void report(struct link *link, enum link_event event, const void *data, size_t size) {
    uv_mutex_lock(&link->mutex);
    if (event == LINK_CLOSED) {
        link->news.size = 0; // none of it matters now
    }
    if (link->news.size < MAX_NEWS_BYTES) {
        struct record record;
        memset(&record, 0, sizeof record);
        record.event = event;
        record.size = size;
        record.time = clock_now();
        buffer_append(&link->news, &record, sizeof record);
        buffer_append(&link->news, data, size);
    } else {
        link->dropped_frames = true;
    }
    uv_cond_signal(&link->has_news);
    uv_mutex_unlock(&link->mutex);
    if (link->wake) {
        link->wake();
    }
}

static void on_open(void *user) {
    struct link *link = user;
    log_info("connected to %s", link->url.authority);
    link->complained = false;
    report(link, LINK_OPENED, NULL, 0);
}

static void on_close(void *user, const struct error *why) {
    struct link *link = user;
    if (!link->complained) {
        log_info("%s; waiting for it", why->message);
        link->complained = true;
        report(link, LINK_CLOSED, NULL, 0);
    }
}

static void on_text(void *user, const cJSON *reply) {
    if (json_member(reply, "event")) { // which a film's script may have asked for
        return;
    }
    if (cJSON_GetArraySize(reply) > 2 || json_member(reply, "error")) {
        char *text = cJSON_PrintUnformatted(reply);
        report(user, LINK_REPLY, text, strlen(text));
        cJSON_free(text);
    }
}

static void on_frame(void *user, const uint8_t *data, size_t size) {
    report(user, LINK_FRAME, data, size);
}

static struct buffer take(struct buffer *buffer) {
    struct buffer taken = *buffer;
    *buffer = (struct buffer){0};
    return taken;
}

static void on_nudge(uv_async_t *handle) {
    struct link *link = handle->data;
    uv_mutex_lock(&link->mutex);
    struct buffer outgoing = take(&link->outgoing);
    bool stopping = link->stopping;
    uv_mutex_unlock(&link->mutex);
    for (size_t at = 0; at < outgoing.size;) {
        const char *json = (const char *)outgoing.data + at;
        client_send(link->client, json, strlen(json));
        at += strlen(json) + 1;
    }
    buffer_destroy(&outgoing);
    if (stopping) {
        client_stop(link->client);
        uv_close((uv_handle_t *)handle, NULL);
    }
}

static void thread_main(void *argument) {
    struct link *link = argument;
    uv_run(&link->loop, UV_RUN_DEFAULT);
}

struct link *link_create(const struct url *url, void (*wake)(void), struct error *error) {
    struct link *link = mem_alloc(1, sizeof *link);
    link->url = *url;
    link->wake = wake;
    uv_loop_init(&link->loop);
    struct client_spec spec = {*url, .reconnect = true, .user = link, on_open, on_close, on_text, on_frame};
    link->client = client_create(&link->loop, &spec, error);
    if (!link->client) {
        uv_loop_close(&link->loop);
        free(link);
        return NULL;
    }
    uv_mutex_init(&link->mutex);
    uv_cond_init(&link->has_news);
    uv_async_init(&link->loop, &link->nudge, on_nudge);
    link->nudge.data = link;
    thread_start(&link->thread, thread_main, link);
    return link;
}

void link_send(struct link *link, const char *json) {
    uv_mutex_lock(&link->mutex);
    if (link->outgoing.size < MAX_OUTGOING_BYTES) {
        buffer_append(&link->outgoing, json, strlen(json) + 1);
    }
    uv_mutex_unlock(&link->mutex);
    uv_async_send(&link->nudge);
}

void link_wait(struct link *link, double seconds) {
    uv_mutex_lock(&link->mutex);
    if (!link->news.size) {
        uv_cond_timedwait(&link->has_news, &link->mutex, (uint64_t)(seconds * 1e9));
    }
    uv_mutex_unlock(&link->mutex);
}

void link_poll(struct link *link, link_handler *handler, void *user) {
    uv_mutex_lock(&link->mutex);
    struct buffer news = take(&link->news);
    bool dropped_frames = link->dropped_frames;
    link->dropped_frames = false;
    uv_mutex_unlock(&link->mutex);
    for (size_t at = 0; at < news.size;) {
        struct record record;
        memcpy(&record, news.data + at, sizeof record);
        at += sizeof record;
        handler(user, record.event, news.data + at, record.size, record.time);
        at += record.size;
    }
    if (dropped_frames) {
        handler(user, LINK_OPENED, NULL, 0, clock_now()); // start the stream afresh
    }
    buffer_destroy(&news);
}

void link_destroy(struct link *link) {
    uv_mutex_lock(&link->mutex);
    link->stopping = true;
    uv_async_send(&link->nudge);
    uv_mutex_unlock(&link->mutex);
    uv_thread_join(&link->thread);
    client_destroy(link->client);
    uv_loop_close(&link->loop);
    uv_cond_destroy(&link->has_news);
    uv_mutex_destroy(&link->mutex);
    buffer_destroy(&link->news);
    buffer_destroy(&link->outgoing);
    free(link);
}
