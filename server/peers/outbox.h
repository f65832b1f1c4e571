// What waits to be written to one WebSocket. Frames are shared by all the outboxes that hold them.
// Belongs to the network thread.
#pragma once

#include "server/jobs/long_text.h"

enum {
    OUTBOX_MAX_FRAMES = 256,
    OUTBOX_MAX_FRAME_BYTES = 8 << 20, // behind the one being written
    OUTBOX_MAX_REPLIES = 64,
    OUTBOX_MAX_EVENTS = 256,
    OUTBOX_MAX_EVENT_BYTES = 32 << 20, // likewise
};

enum message_kind {
    MESSAGE_REPLY,
    MESSAGE_FRAME,
    MESSAGE_EVENT,
};

struct message {
    int holders;
    enum message_kind kind;
    struct long_text opening; // before the bytes
    struct buffer bytes;
};

static inline size_t message_size(const struct message *message) {
    return message->opening.size + message->bytes.size;
}

// Takes `bytes` over. The caller is its first holder.
struct message *message_create(struct buffer *bytes, enum message_kind kind);
void message_release(struct message *message);

// Zero-initialise.
struct outbox {
    struct message *ring[OUTBOX_MAX_FRAMES + OUTBOX_MAX_REPLIES + OUTBOX_MAX_EVENTS];
    int first, count;
    int frames, events;
    size_t bytes, reply_bytes;
    size_t sent; // of the first
};

// Returns false if there is no room. The caller keeps to OUTBOX_MAX_REPLIES itself.
bool outbox_add(struct outbox *outbox, struct message *message);
// Returns NULL if it is empty.
const struct message *outbox_first(const struct outbox *outbox);
void outbox_drop_first(struct outbox *outbox);
// Drops the frames whose writing has not begun.
void outbox_drop_frames(struct outbox *outbox);
void outbox_destroy(struct outbox *outbox);
