#include "server/peers/incoming.h"

#include "server/peers/admission.h"
#include "server/peers/rate_limits.h"
#include "server/peers/viewer_list.h"

enum {
    VISITOR_MESSAGE_BYTES = 64 << 10
};

static int message_limit(const struct peer *peer) {
    return peer->role == ROLE_CONTROL ? MAX_MESSAGE_BYTES : VISITOR_MESSAGE_BYTES;
}

void incoming_add(struct peer *peer, const void *data, size_t size) {
    peer->incoming_size += size;
    if (peer->incoming_size <= (size_t)message_limit(peer)) {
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

static bool read_batch(struct peer *peer, struct job *job) {
    bool is_visitor = peer->role != ROLE_CONTROL;
    job->batch.role = peer->role;
    if (!batch_read(&job->batch, peer->incoming.data, peer->incoming.size, &job->error)) {
        if (is_visitor) {
            rate_limits_count_mistake(peer, peer->incoming.size);
        }
        return admission_refuse(peer, &job->error);
    }
    return (!is_visitor || rate_limits_allow_batch(peer, &job->batch, &job->error)) && log_in(peer, job);
}

static void read_commands(struct peer *peer, bool is_binary, struct job *job) {
    if (peer->incoming_size > (size_t)message_limit(peer)) {
        error_format(&job->error, ERROR_TOO_LARGE,
                     "the message is larger than the limit of %d bytes: send it in parts",
                     message_limit(peer));
        peer->too_fast = peer->role != ROLE_CONTROL;
    } else if (is_binary) {
        error_format(&job->error, ERROR_BAD_REQUEST, "commands go in text messages, not binary ones");
    } else if (peers_have_room(peer->all, peer->incoming_size, peer->role, &job->error) &&
               read_batch(peer, job)) {
        viewer_list_answer(peer, job);
    }
}

void incoming_submit(struct peer *peer, bool is_binary) {
    struct job *job = job_create(JOB_COMMANDS, &peer->sender);
    read_commands(peer, is_binary, job);
    peer->all->waiting_bytes += job->batch.document.text.size;
    incoming_drop(peer);
    peer_submit(peer, job);
}
