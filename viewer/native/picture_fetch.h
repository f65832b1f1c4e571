// Fetches the look's own floor and sky pictures for the native viewer, a part at a time.
#pragma once

#include "protocol/formats/json.h"
#include "viewer/view/view.h"

// Zero-initialise.
struct fetch {
    struct {
        uint32_t id; // being fetched, or given up on
        struct buffer bytes;
    } slots[PICTURE_COUNT];
};

// Asks for what the view lacks. Call it after every update.
void fetch_update(struct fetch *fetch, struct view *view);
// Call with every reply.
void fetch_receive(struct fetch *fetch, struct view *view, const cJSON *reply);
// When the connection changes, and at the end.
void fetch_reset(struct fetch *fetch);
// Call with every refusal. If it was of a part, the picture is asked for again.
void fetch_retry(struct fetch *fetch, const cJSON *refusal);
