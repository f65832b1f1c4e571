// Messages of any size over NATS, which caps them and may lose them. Each travels in numbered parts, so the
// receiver sees a gap. An origin and an edge talk in messages of records. docs/stream.md has the format.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"
#include "server/cluster/bus.h"

enum {
    CHANNEL_MAX_BYTES = 48 << 20, // of a message
    RECORD_MAX_BYTES = 32 << 20,
    MAX_SLOTS = 4096, // for an edge's senders. The first MAX_FEEDS are its mirrors of feeds
    TOPIC_SIZE = 32,
};

// One direction. Zero-initialise, and for sending set `id`.
struct channel {
    uint64_t id;
    uint32_t next;
    struct buffer message; // being gathered
    bool whole, complete;  // in receiving: it lacks no part so far; and has its last
};

// Sends `message`, if there is any, and empties it.
void channel_flush(struct channel *channel, struct bus *bus, const char *topic);

// The sender's id, or 0 if the part is not of this format.
uint64_t channel_sender(const struct bus_message *part);
// Returns false at a gap, but goes on with the next message that it gets whole. If it is then `complete`,
// `message` holds that until the next call.
bool channel_receive(struct channel *channel, const struct bus_message *part);

enum record_type {
    // To the origin.
    RECORD_PING = 1,
    RECORD_JOB,
    RECORD_LEAVE,
    RECORD_WANT_KEYFRAME,
    RECORD_WANT_SNAP,
    // To an edge.
    RECORD_PONG = 64,
    RECORD_REPLY,
    RECORD_EVENT,
    RECORD_KEYFRAME,
    RECORD_HEARD, // for a part of a long message, behind which the pings are waiting
};

// Bits of a job's flags, and of a pong's.
enum {
    JOB_LASTING = 1,
    JOB_MIRROR = 2,
    PONG_PAUSED = 1,
    PONG_OVERVIEW = 2,
    PONG_STALLED = 4,
    PONG_FORMAT_2 = 8,
};

struct record {
    int type, slot;
    struct reader payload;
};

// Appends a record whose payload is `head` and then `body`. It empties `head`, which may be NULL.
void channel_add(struct channel *channel, int type, int slot, struct buffer *head, const struct buffer *body);
bool channel_next_record(struct reader *message, struct record *record);
