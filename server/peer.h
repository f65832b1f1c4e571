// One connection, HTTP or WebSocket, as the network thread knows it.
#pragma once

#include "protocol/sockets.h"
#include "server/access.h"
#include "server/accounts.h"
#include "server/chunks.h"
#include "server/outbox.h"
#include "server/ticker.h"

enum {
    MAX_PEERS = 2000,
    MAX_HEAD_BYTES = 16384,
    MAX_WAITING_BYTES = 16 << 20, // of all peers' messages that the tick thread has yet to answer
};

enum watch {
    WATCH_NOTHING,
    WATCH_BEHIND,  // fell behind: gets a keyframe once it has read what it was sent
    WATCH_JOINING, // waits for a keyframe
    WATCH_LIVE,
};

struct counters {
    uint64_t datagrams, bad_datagrams, sent_bytes, keyframes, skips, nats_bytes;
    uint64_t refusals[ERROR_COUNT];
};

struct peers {
    struct backend *backend; // NULL once the server is stopping
    const char *public_url;  // where phones can join, or ""
    struct counters counters;
    const struct access *access;
    struct accounts accounts;
    struct peer *first;
    int count;
    size_t waiting_bytes;
};

struct peer {
    struct visitor visitor; // first, so that a job's visitor leads back here
    struct peers *all;
    struct peer *previous, *next;
    struct lws *wsi; // NULL once closed
    bool is_websocket;
    char address[INET6_ADDRSTRLEN];
    struct account *account;
    enum role role;
    bool has_token;
    bool too_fast; // its last message was over its rate
    struct bucket commands, keyframes;
    struct buffer incoming;
    size_t incoming_size; // counts on past the limit, where `incoming` stops

    struct {
        char name[NAME_MAX_BYTES + 1], screen[NAME_MAX_BYTES + 1];
        double rate, rate_time; // bytes a second, and as of when
        struct ping report;
        bool has_reported;
    } card; // for roster.c

    struct {
        enum watch watch;
        feed_set feed;
        unsigned hears;
        int unanswered;     // messages whose replies have yet to be written
        bool resting, deaf; // it is not being read: for being too fast, and for any reason
        struct outbox outbox;
    } ws;

    struct {
        bool reading, chunked, head_only, last;
        struct chunks chunks;
        int status; // 0 until there is an answer
        const char *type;
        struct buffer headers; // any more, each ending in CRLF
        struct buffer body;
        bool head_sent;
        size_t sent;
    } http;
};

struct peer *peer_create(struct peers *all);
// For one more message to wait for the backend. Guests may fill half the room.
bool peers_have_room(const struct peers *all, size_t size, enum role role, struct error *error);
// Gathers a piece of a message.
void peer_receive(struct peer *peer, const void *data, size_t size);
// Sends the gathered message to the tick thread, with its error if it cannot be read.
void peer_submit_commands(struct peer *peer);
// Call with each job that comes back.
struct peer *peer_of_job(const struct job *job);
// The peer lives on until its JOB_LEAVE comes back.
void peer_close(struct peer *peer);
void peer_destroy(struct peer *peer);

static inline void peers_submit(const struct peers *all, struct job *job) {
    all->backend->submit(all->backend, job);
}
