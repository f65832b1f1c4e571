#include "server/peers/rate_limits.h"

#include "common/clock.h"

// For visitors, a second. Ten fingers send up to 1200 commands.
#define COMMAND_RATE 1500.0
#define KEYFRAME_RATE 2.0
#define KEYFRAME_BURST 10.0
#define ADDRESS_FACTOR 8 // what an address may do, in connections
// In commands.
#define LONG_REPLY_COST 8
#define DOWNLOAD_COST 3000
#define BYTES_PER_COMMAND 32.0 // at which a message that cannot be read is counted
enum {
    MAX_HELD_BYTES = 256 << 20, // of answers that peers have yet to take
};

static bool afford_commands(struct peer *peer, double count, struct error *error) {
    double now = clock_now();
    const double shared = ADDRESS_FACTOR * COMMAND_RATE;
    peer->too_fast = !token_bucket_take(&peer->commands, count, COMMAND_RATE, 2 * COMMAND_RATE, now) ||
                     !token_bucket_take(&peer->account->commands, count, shared, 2 * shared, now);
    return !peer->too_fast ||
           error_set(error, ERROR_BUSY, "that is over the limit of %.0f commands a second: slow down",
                     COMMAND_RATE);
}

static bool afford_keyframe(struct peer *peer, struct error *error) {
    double now = clock_now();
    double most = peer->all->access->spec.max_per_address;
    return (token_bucket_take(&peer->keyframes, 1, KEYFRAME_RATE, KEYFRAME_BURST, now) &&
            token_bucket_take(&peer->account->keyframes, 1, most / 4 + KEYFRAME_RATE,
                              2 * most + KEYFRAME_BURST, now)) ||
           error_set(error, ERROR_BUSY, "that is over the limit of %.0f keyframe requests a second: wait",
                     KEYFRAME_RATE);
}

bool rate_limits_allow_memory(const struct peer *asker, struct error *error) {
    size_t held = 0;
    for (const struct peer *peer = asker->all->first; peer; peer = peer->next) {
        const struct http_response *answer = peer->http_answer;
        held += answer ? long_text_memory(&answer->opening) + answer->body.size : 0;
        held += peer->ws.outbox.reply_bytes;
    }
    return held < MAX_HELD_BYTES ||
           error_set(error, ERROR_UNAVAILABLE,
                     "over %d bytes of answers are waiting to be taken: try again shortly", MAX_HELD_BYTES);
}

bool rate_limits_allow_download(struct peer *peer, struct error *error) {
    return peer->role == ROLE_CONTROL || afford_commands(peer, DOWNLOAD_COST, error) ||
           error_set(error, ERROR_BUSY,
                     "downloads are limited to one in 2 s on a connection, and 4 a second from an address");
}

bool rate_limits_allow_batch(struct peer *peer, const struct batch *batch, struct error *error) {
    int count = batch->count;
    bool has_long_reply = false;
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        if (command->op == OP_SUBSCRIBE && command->as.subscribe.frames && !afford_keyframe(peer, error)) {
            return false;
        }
        if (command->op == OP_PICTURE || command->op == OP_BODIES) {
            has_long_reply = true;
            count += LONG_REPLY_COST;
        } else if (command->op == OP_PROBE && command->as.probe.points) {
            count += blob_point_count(command->as.probe.points);
        }
    }
    return afford_commands(peer, count ? count : 1, error) &&
           (!has_long_reply || rate_limits_allow_memory(peer, error));
}

void rate_limits_count_mistake(struct peer *peer, size_t size) {
    afford_commands(peer, 1 + (double)size / BYTES_PER_COMMAND, &(struct error){0});
}
