#include "viewer/view/subscriber.h"

#include <stdlib.h>
#include <string.h>

#include "common/buffer.h"
#include "common/maths.h"

#define RETRY_SECONDS 2.0
#define PING_SECONDS 2.0
#define SCREEN_PING_SECONDS 0.1
#define FIRST_PING_SECONDS 0.02 // until there are enough samples
#define REGION_PARTS 32.0       // rounding outward to these spares small changes a new keyframe

static void send(const struct tuner *tuner, struct buffer *json) {
    tuner->send(tuner->user, buffer_text(json));
    buffer_destroy(json);
}

void tuner_subscribe(struct tuner *tuner) {
    const double *box = tuner->region;
    struct buffer json = {0};
    buffer_append(&json, tuner->subscription, strlen(tuner->subscription) - 1);
    if (tuner->has_region) {
        buffer_printf(&json, ",\"region\":[[%g,%g],[%g,%g]]", box[0], box[1], box[2], box[3]);
    }
    buffer_printf(&json, "}");
    send(tuner, &json);
    tuner->retry_time = 0;
}

void tuner_set_connected(struct tuner *tuner, bool connected) {
    tuner->connected = connected;
    tuner->sync.count = tuner->pings = 0;
    tuner->next_ping = 0;
    if (connected) {
        tuner_subscribe(tuner);
    }
}

static double area(const double box[4]) {
    return (box[2] - box[0]) * (box[3] - box[1]);
}

void tuner_need(struct tuner *tuner, const double region[4]) {
    double rounded[4];
    bool lacks = false;
    for (int side = 0; side < 4; side++) {
        rounded[side] = (side < 2 ? floor : ceil)(clamp(region[side], 0, 1) * REGION_PARTS) / REGION_PARTS;
        lacks |= side < 2 ? rounded[side] < tuner->region[side] : rounded[side] > tuner->region[side];
    }
    if (lacks || area(tuner->region) > 1.5 * area(rounded)) {
        memcpy(tuner->region, rounded, sizeof rounded);
        tuner_subscribe(tuner);
    }
}

void tuner_retry(struct tuner *tuner, double now) {
    tuner->retry_time = tuner->retry_time > 0 ? tuner->retry_time : now + RETRY_SECONDS;
}

void tuner_update(struct tuner *tuner, const struct tuner_report *report, double now) {
    if (tuner->connected && tuner->retry_time > 0 && now >= tuner->retry_time) {
        tuner_subscribe(tuner);
    }
    if (!tuner->connected || now < tuner->next_ping) {
        return;
    }
    struct buffer json = {0};
    buffer_printf(&json, "{\"op\":\"ping\",\"req\":%.6f", now);
    if (report->known) {
        buffer_printf(&json, ",\"delay\":%.4f,\"offset\":%.4f", clamp(report->delay, 0, 3600),
                      clamp(report->offset, -3600, 3600));
    }
    buffer_printf(&json, "}");
    send(tuner, &json);
    tuner->pings += tuner->pings < SYNC_SAMPLES;
    tuner->next_ping = now + (!tuner->has_region            ? PING_SECONDS
                              : tuner->pings < SYNC_SAMPLES ? FIRST_PING_SECONDS
                                                            : SCREEN_PING_SECONDS);
}
