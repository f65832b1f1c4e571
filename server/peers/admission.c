#include "server/peers/admission.h"

#include <string.h>
#include <strings.h>

#include "common/clock.h"

// For visitors, a second. Ten fingers send up to 1200 commands.
#define COMMAND_RATE 1500.0
#define KEYFRAME_RATE 2.0
#define KEYFRAME_BURST 10.0
#define ADDRESS_FACTOR 8 // what an address may do, in connections
// In commands.
#define PICTURE_COST 8
#define DOWNLOAD_COST 3000
enum {
    MAX_HELD_BYTES = 256 << 20, // of answers that peers have yet to take
};

bool admission_enter(struct peer *peer, const char *address) {
    const struct access *access = peer->all->access;
    struct account *account = accounts_enter(&peer->all->accounts, address, clock_now());
    if (peer->account) {
        accounts_leave(peer->account, clock_now());
    }
    if (account != peer->account) { // a proxy sends many visitors down one connection
        peer->commands = peer->keyframes = (struct token_bucket){0};
    }
    peer->account = account;
    peer->sender.budget.parent = &account->budget;
    snprintf(peer->address, sizeof peer->address, "%s", address);
    return access->public_role == ROLE_CONTROL || account->connections <= access->spec.max_per_address;
}

bool admission_check_room(const struct peer *peer, struct error *error) {
    if (peer->over_limit == ERROR_BUSY) {
        return error_set(error, ERROR_BUSY, "this address is at its limit of %.0f connections",
                         peer->all->access->spec.max_per_address);
    }
    return !peer->over_limit || error_set(error, ERROR_UNAVAILABLE,
                                          "the pond is at its limit of %d connections", peer->all->limit);
}

// The proxy puts the address that it saw last; any before it are the client's own claims.
static void follow_proxy(struct peer *peer, const char *addresses) {
    const char *comma = strrchr(addresses, ',');
    const char *last = comma ? comma + 1 : addresses;
    last += strspn(last, " ");
    bool is_address = *last && !last[strspn(last, "0123456789abcdefABCDEF.:")];
    if (is_address && !admission_enter(peer, last) && !peer->over_limit) {
        peer->over_limit = ERROR_BUSY;
    }
}

bool admission_check_request(struct peer *peer, const struct http_request *request, bool changes_things,
                             struct http_response *response, struct error *error) {
    const struct access *access = peer->all->access;
    const char *host = http_request_header(request, HEADER_HOST);
    const char *origin = http_request_header(request, HEADER_ORIGIN);
    const char *credentials = http_request_header(request, HEADER_AUTHORIZATION);
    peer->role = access->public_role;
    // Other schemes are a proxy's business.
    peer->has_token = strncasecmp(credentials, "Bearer ", strlen("Bearer ")) == 0;
    if (!access_check_host(access, host, error)) {
        return false;
    }
    if (access->spec.trust_proxy) {
        follow_proxy(peer, http_request_header(request, HEADER_FORWARDED_FOR));
    }
    bool welcome = access_check_origin(access, origin, host, error);
    if (welcome && *origin && !strpbrk(origin, "\r\n")) {
        buffer_printf(&response->headers, "Access-Control-Allow-Origin: %s\r\n", origin);
    }
    return (welcome || !changes_things) &&
           (!peer->has_token || access_role_of(access, credentials + strlen("Bearer "), &peer->role, error));
}

static bool name_refusal(const struct peer *peer, struct error *error) {
    error->code = error->code == ERROR_FORBIDDEN && !peer->has_token ? ERROR_UNAUTHORIZED : error->code;
    return false;
}

bool admission_require(const struct peer *peer, enum role role, const char *what, struct error *error) {
    return role_check(peer->role, role, what, error) || name_refusal(peer, error);
}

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

static bool afford_memory(const struct peer *asker, struct error *error) {
    size_t held = 0;
    for (const struct peer *peer = asker->all->first; peer; peer = peer->next) {
        held += peer->http_answer_bytes + peer->ws.outbox.reply_bytes;
    }
    return held < MAX_HELD_BYTES ||
           error_set(error, ERROR_UNAVAILABLE,
                     "over %d bytes of answers are waiting to be taken: try again shortly", MAX_HELD_BYTES);
}

bool rate_limits_allow_download(struct peer *peer, struct error *error) {
    return peer->role == ROLE_CONTROL ||
           (afford_memory(peer, error) &&
            (afford_commands(peer, DOWNLOAD_COST, error) ||
             error_set(
                 error, ERROR_BUSY,
                 "downloads are limited to one in 2 s on a connection, and 4 a second from an address")));
}

static bool afford_batch(struct peer *peer, const struct batch *batch, struct error *error) {
    int count = batch->count;
    bool wants_picture = false;
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        if (command->op == OP_SUBSCRIBE && command->as.subscribe.frames && !afford_keyframe(peer, error)) {
            return false;
        }
        wants_picture |= command->op == OP_PICTURE;
        count += command->op == OP_PICTURE ? PICTURE_COST
                 : command->op == OP_PROBE && command->as.probe.points
                     ? blob_point_count(command->as.probe.points)
                     : 0;
    }
    return afford_commands(peer, count ? count : 1, error) && (!wants_picture || afford_memory(peer, error));
}

static bool log_in(struct peer *peer, struct job *job) {
    for (int i = 0; i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        if (command->op != OP_LOGIN) {
            continue;
        }
        if (!access_role_of(peer->all->access, command->as.login.token, &peer->role, &job->error)) {
            return false;
        }
        peer->has_token = true;
        job_add_to_reply(job, "role", cJSON_CreateString(role_names[peer->role]));
    }
    return true;
}

bool gate_read(struct peer *peer, struct job *job) {
    job->batch.role = peer->role;
    bool ok = batch_read(&job->batch, peer->incoming.data, peer->incoming.size, &job->error) ||
              name_refusal(peer, &job->error);
    if (peer->role != ROLE_CONTROL && ok) {
        ok = afford_batch(peer, &job->batch, &job->error);
    } else if (peer->role != ROLE_CONTROL) {
        afford_commands(peer, 1 + (double)peer->incoming.size / 32, &(struct error){0}); // mistakes cost too
    }
    return ok && log_in(peer, job);
}
