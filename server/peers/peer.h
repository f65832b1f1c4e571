// One connection, HTTP or WebSocket, as the network thread knows it.
#pragma once

#include <uv.h>

#include "server/access/access.h"
#include "server/access/accounts.h"
#include "server/http/http_response.h"
#include "server/jobs/read_queue.h"
#include "server/peers/outbox.h"

enum {
    MAX_PEERS = 2000,
    RESERVED_PEERS = 64,          // more, so that an operator can still get in
    MAX_WAITING_BYTES = 16 << 20, // of all peers' messages that the tick thread has yet to answer
    MAX_WAITING_PICTURE_BYTES = 2 * MAX_PICTURE_MESSAGE_BYTES, // likewise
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
    double certificate_expiry; // in seconds since 1970, or 0 with no TLS
    const struct access *access;
    struct accounts accounts;
    struct peer *first; // the newest
    int count;
    int limit; // MAX_PEERS, unless descriptors are too few for that
    size_t waiting_bytes, waiting_picture_bytes;
    struct read_queue reading;
    int wall_step; // see wall_step.h
    double wall_step_time;
    int downloads; // being made for visitors
    uint64_t download_turns;
};

struct peer {
    struct sender sender; // first, so that a job's sender leads back here
    struct peers *all;
    struct peer *previous, *next;
    // It has one of these two until it is closed.
    struct http_connection *http;
    struct lws *wsi;
    struct tls_tunnel *tunnel; // for a WebSocket with TLS
    bool has_submitted;        // a job, so the backend knows it
    // Why it would be refused, if it holds one of the reserved places. Only an operator may stay there.
    enum error_code over_limit;
    char address[INET6_ADDRSTRLEN];
    struct account *account;
    enum role role;
    bool has_token;
    bool too_fast; // its last message was over its rate
    struct token_bucket commands, keyframes;
    struct buffer incoming;
    size_t incoming_size;                    // counts on past the limit, where `incoming` stops
    const struct http_response *http_answer; // that it has yet to take, or NULL
    struct job *download;                    // that waits for its turn, or NULL
    uint64_t download_turn;

    struct {
        char name[NAME_MAX_BYTES + 1], screen[NAME_MAX_BYTES + 1];
        double rate, rate_time; // bytes a second, and as of when
        double screen_since;
        struct ping figures;
        bool has_figures;
    } listing; // for viewer_list.c

    struct {
        enum watch watch;
        feed_set feed;
        unsigned hears;
        int unanswered;     // messages whose replies have yet to be written
        bool resting, deaf; // it is not being read: for being too fast, and for any reason
        int close_code;     // to send, once it is being closed
        int socket;         // libwebsockets' own
        bool is_unseen;     // see first_frames.h
        double next_sign;   // of life, while a long message is coming
        bool owes_sign;
        struct outbox outbox;
    } ws;
};

struct peer *peer_create(struct peers *all);
// Reads a message into the job's batch, whose role is set, if it is within the limits and there is room for
// it to wait. Visitors may fill half the room. One with pictures is left `unread`, for peers_submit. Sets the
// job's error.
bool peers_take_message(struct peers *all, struct job *job, const void *text, size_t size);
// Says that a message is over those limits, and returns false.
bool peers_refuse_size(struct error *error);
// Call with each such job when it comes back.
void peers_count_answer(struct peers *all, const struct job *job);
void peer_submit(struct peer *peer, struct job *job);
// Call with each job that comes back.
struct peer *peer_of_job(const struct job *job);
// Once its socket is closed. This destroys the peer: at once, or when its JOB_LEAVE comes back.
void peer_close(struct peer *peer);
void peer_destroy(struct peer *peer);

static inline void peers_submit(struct peers *all, struct job *job) {
    read_queue_submit(&all->reading, all->backend, job);
}
