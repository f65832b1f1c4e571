// Fetches the look's own pictures for the native viewer, a part at a time.
#pragma once

#include "protocol/formats/json.h"
#include "viewer/native/picture_decoder.h"
#include "viewer/view/view.h"

// Zero-initialise.
struct picture_fetch {
    struct fetched {
        uint32_t id; // being fetched, or given up on
        struct buffer bytes;
        struct picture_decoder decoder;
        uint32_t decoding_id;
    } slots[PICTURE_COUNT];
};

// Asks for what the view lacks. Call it after every update.
void picture_fetch_update(struct picture_fetch *fetch, struct view *view);
// Call with every reply.
void picture_fetch_receive(struct picture_fetch *fetch, struct view *view, const cJSON *reply);
// When the connection changes.
void picture_fetch_reset(struct picture_fetch *fetch);
// Call with every refusal. If it was of a part, the picture is asked for again.
void picture_fetch_retry(struct picture_fetch *fetch, const cJSON *refusal);
void picture_fetch_destroy(struct picture_fetch *fetch);
