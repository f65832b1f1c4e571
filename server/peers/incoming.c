#include "server/peers/incoming.h"

#include "server/peers/admission.h"
#include "server/peers/rate_limits.h"
#include "server/peers/viewer_list.h"

enum {
    VISITOR_MESSAGE_BYTES = 64 << 10
};

size_t incoming_limit(const struct peer *peer) {
    return peer->role == ROLE_CONTROL ? MAX_PICTURE_MESSAGE_BYTES : VISITOR_MESSAGE_BYTES;
}

bool incoming_is_too_large(const struct peer *peer) {
    return peer->incoming_size > incoming_limit(peer);
}

void incoming_add(struct peer *peer, const void *data, size_t size) {
    peer->incoming_size += size;
    if (!incoming_is_too_large(peer)) {
        buffer_append(&peer->incoming, data, size);
    }
}

void incoming_drop(struct peer *peer) {
    buffer_destroy(&peer->incoming);
    peer->incoming_size = 0;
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

// What the network thread answers itself.
static void on_read(struct job *job) {
    struct peer *peer = (struct peer *)job->sender;
    if (!job->error.code && log_in(peer, job)) {
        viewer_list_answer(peer, job);
    }
}

static void read_batch(struct peer *peer, struct job *job) {
    bool is_visitor = peer->role != ROLE_CONTROL;
    job->batch.role = peer->role;
    if (!peers_take_message(peer->all, job, peer->incoming.data, peer->incoming.size)) {
        if (is_visitor && job->error.code != ERROR_BUSY) {
            rate_limits_count_mistake(peer, peer->incoming.size);
        }
        admission_refuse(peer, &job->error);
    } else if (job->unread.size) {
        job->on_read = on_read;
    } else if (!is_visitor || rate_limits_allow_batch(peer, &job->batch, &job->error)) {
        on_read(job);
    }
}

static void read_commands(struct peer *peer, bool is_binary, struct job *job) {
    if (incoming_is_too_large(peer) && peer->role == ROLE_CONTROL) {
        peers_refuse_size(&job->error);
    } else if (incoming_is_too_large(peer)) {
        error_format(&job->error, ERROR_TOO_LARGE,
                     "the message is larger than the limit of %d bytes: a longer one, or a picture, needs "
                     "the control role's token" TOKEN_ADVICE,
                     VISITOR_MESSAGE_BYTES);
        peer->too_fast = true;
    } else if (is_binary) {
        error_format(&job->error, ERROR_BAD_REQUEST, "commands go in text messages, not binary ones");
    } else {
        read_batch(peer, job);
    }
}

void incoming_submit(struct peer *peer, bool is_binary) {
    struct job *job = job_create(JOB_COMMANDS, &peer->sender);
    read_commands(peer, is_binary, job);
    incoming_drop(peer);
    peer_submit(peer, job);
}
