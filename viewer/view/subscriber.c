#include "viewer/view/subscriber.h"

#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/maths.h"
#include "protocol/stream/frame.h"
#include "protocol/stream/negotiation.h"

#define RETRY_SECONDS 2.0
#define PING_SECONDS 2.0
#define SCREEN_PING_SECONDS 0.1
#define FIRST_PING_SECONDS 0.02 // until there are enough samples
#define MOST_EXCESS 1.5         // of the area that it gets over that which it needs
#define REGION_PARTS 32.0       // rounding outward to these spares small changes a new keyframe

static void send(const struct subscriber *subscriber, struct buffer *json) {
    subscriber->send(subscriber->user, buffer_text(json));
    buffer_destroy(json);
}

void subscriber_subscribe(struct subscriber *subscriber) {
    const double *box = subscriber->region;
    struct buffer json = {0};
    buffer_append(&json, subscriber->subscription, strlen(subscriber->subscription) - 1);
    buffer_printf(&json, ",\"format\":%d", subscriber->format);
    if (subscriber->has_region) {
        buffer_printf(&json, ",\"region\":[[%g,%g],[%g,%g]]", box[0], box[1], box[2], box[3]);
    }
    buffer_printf(&json, "}");
    send(subscriber, &json);
    subscriber->retry_time = 0;
    subscriber->awaits_keyframe = true;
}

void subscriber_set_connected(struct subscriber *subscriber, bool connected) {
    subscriber->connected = connected;
    subscriber->format = FRAME_NEWEST_FORMAT;
    subscriber->sync.count = subscriber->pings = 0;
    subscriber->next_ping = 0;
    subscriber->takes_steps = false;
    if (connected) {
        subscriber_subscribe(subscriber);
    }
}

bool subscriber_fall_back(struct subscriber *subscriber, const char *refusal) {
    if (!negotiation_is_refusal(refusal)) {
        return false;
    }
    if (subscriber->format > 1) {
        subscriber->format = 1;
        subscriber_subscribe(subscriber);
    }
    return true;
}

static double area(const double box[4]) {
    return (box[2] - box[0]) * (box[3] - box[1]);
}

void subscriber_need(struct subscriber *subscriber, const double region[4]) {
    double rounded[4];
    bool lacks = false;
    for (int low = 0, high = 2; low < 2; low++, high++) {
        rounded[low] = floor(clamp(region[low], 0, 1) * REGION_PARTS) / REGION_PARTS;
        rounded[high] = ceil(clamp(region[high], 0, 1) * REGION_PARTS) / REGION_PARTS;
        lacks |= rounded[low] < subscriber->region[low] || rounded[high] > subscriber->region[high];
    }
    if (lacks || area(subscriber->region) > MOST_EXCESS * area(rounded)) {
        memcpy(subscriber->region, rounded, sizeof rounded);
        subscriber_subscribe(subscriber);
    }
}

void subscriber_retry(struct subscriber *subscriber, double now) {
    subscriber->retry_time = subscriber->retry_time > 0 ? subscriber->retry_time : now + RETRY_SECONDS;
}

void subscriber_update(struct subscriber *subscriber, const struct ping_figures *figures, double now) {
    if (subscriber->connected && subscriber->retry_time > 0 && now >= subscriber->retry_time) {
        subscriber_subscribe(subscriber);
    }
    if (!subscriber->connected || now < subscriber->next_ping) {
        return;
    }
    struct buffer json = {0};
    buffer_printf(&json, "{\"op\":\"ping\",\"req\":%.6f", now);
    if (figures->known) {
        buffer_printf(&json, ",\"delay\":%.4f,\"offset\":%.4f", clamp(figures->delay, 0, 3600),
                      clamp(figures->offset, -3600, 3600));
    }
    if (figures->known && subscriber->takes_steps) {
        buffer_printf(&json, ",\"step\":%d", figures->step);
    }
    buffer_printf(&json, "}");
    send(subscriber, &json);
    subscriber->pings = min_int(subscriber->pings + 1, SYNC_SAMPLES);
    double interval = PING_SECONDS;
    if (subscriber->has_region) {
        interval = subscriber->pings < SYNC_SAMPLES ? FIRST_PING_SECONDS : SCREEN_PING_SECONDS;
    }
    subscriber->next_ping = now + interval;
}
