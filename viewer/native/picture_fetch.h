// Fetches the look's own floor and sky pictures for the native viewer, a part at a time.
#pragma once

#include "protocol/formats/json.h"
#include "viewer/view/view.h"

// Zero-initialise.
struct picture_fetch {
    struct {
        uint32_t id; // being fetched, or given up on
        struct buffer bytes;
    } slots[PICTURE_COUNT];
};

// Asks for what the view lacks. Call it after every update.
void picture_fetch_update(struct picture_fetch *fetch, struct view *view);
// Call with every reply.
void picture_fetch_receive(struct picture_fetch *fetch, struct view *view, const cJSON *reply);
// When the connection changes, and at the end.
void picture_fetch_reset(struct picture_fetch *fetch);
// Call with every refusal. If it was of a part, the picture is asked for again.
void picture_fetch_retry(struct picture_fetch *fetch, const cJSON *refusal);
