#include "tools/pondctl/capture.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"
#include "protocol/formats/npy.h"
#include "protocol/stream/decoder.h"
#include "protocol/stream/negotiation.h"
#include "tools/pondctl/session.h"

struct capture {
    struct session session;
    uint64_t tick;
    const char *path;
    struct decoder decoder;
    int format;
    bool ready, asking;
};

static void save(struct capture *capture) {
    const struct layer *layer = &capture->decoder.stream.layers[LAYER_RIPPLE];
    float *heights = mem_alloc(layer_cells(layer), sizeof *heights);
    struct buffer file = {0};
    layer_heights(layer, heights);
    npy_write(heights, layer->shape.columns, layer->shape.rows, layer->shape.columns, &file);
    file_write(capture->path, file.data, file.size, &capture->session.error);
    buffer_destroy(&file);
    free(heights);
    session_end(&capture->session);
}

static bool holds_still_water(const struct capture *capture) {
    return capture->decoder.live && (capture->decoder.header.flags & FRAME_STILL);
}

static void on_open(struct session *session) {
    const struct capture *capture = (struct capture *)session;
    client_subscribe(session->client, capture->format);
}

static void on_frame(struct session *session, const uint8_t *data, size_t size) {
    struct capture *capture = (struct capture *)session;
    struct frame_header next;
    struct error error;
    // Moving water sends a frame for every tick. So if the stream skips the tick, the water lay still.
    if (capture->decoder.live && frame_read_header(data, size, &next, &error) && !(next.flags & FRAME_KEY) &&
        next.base == capture->decoder.header.sequence && next.tick > capture->tick &&
        holds_still_water(capture)) {
        save(capture);
        return;
    }
    enum decode_result result = decoder_apply(&capture->decoder, data, size, &error);
    if (result == DECODE_DAMAGED) {
        log_info("%s: asking for a keyframe", error.message);
        client_subscribe(session->client, capture->format);
    }
    if (result != DECODE_OK) {
        return;
    }
    if (!capture->ready) {
        capture->ready = true;
        fputs("ready\n", stderr);
    }
    uint64_t tick = capture->decoder.header.tick;
    if (tick == capture->tick) {
        save(capture);
    } else if (tick > capture->tick) {
        error_format(&session->error, ERROR_CONFLICT,
                     "tick %" PRIu64 " has passed, and the pond is at %" PRIu64
                     ": pause it, or ask for a later tick",
                     capture->tick, tick);
        session_end(session);
    }
}

// Still water sends no frames, so only a reply can tell that its tick has come.
static void on_beat(struct session *session) {
    struct capture *capture = (struct capture *)session;
    static const char status[] = "{\"op\":\"status\",\"req\":\"tick\"}";
    if (holds_still_water(capture) && !capture->asking) {
        capture->asking = client_send(session->client, status, sizeof status - 1);
    }
}

static void on_reply(struct session *session, const cJSON *reply) {
    struct capture *capture = (struct capture *)session;
    struct error refusal;
    bool ok = client_check_reply(reply, &refusal);
    if (!ok && capture->format > 1 && negotiation_is_refusal(refusal.message)) {
        capture->format = 1;
        on_open(session);
    } else if (!ok) {
        session->error = refusal;
        session_end(session);
    } else if (json_member(reply, "req")) {
        capture->asking = false;
        if (holds_still_water(capture) &&
            cJSON_GetNumberValue(json_member(reply, "tick")) >= (double)capture->tick) {
            save(capture);
        }
    }
}

bool capture_run(const struct url *url, uint64_t tick, const char *path, struct error *error) {
    struct capture capture = {
        .session = {.on_open = on_open, .on_reply = on_reply, .on_frame = on_frame, .on_beat = on_beat},
        .format = FRAME_NEWEST_FORMAT,
        .tick = tick,
        .path = path,
    };
    bool ok = session_run(&capture.session, url);
    *error = capture.session.error;
    decoder_destroy(&capture.decoder);
    return ok;
}
