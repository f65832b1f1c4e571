#include "server/peers/peer.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/mem.h"
#include "server/peers/admission.h"
#include "server/peers/viewer_list.h"
#include "server/pond/visitor_limits.h"

struct peer *peer_create(struct peers *all) {
    struct peer *peer = mem_alloc(1, sizeof *peer);
    peer->all = all;
    peer->role = ROLE_NONE;
    peer->sender.address = peer->address;
    peer->sender.most_fingers = VISITOR_FINGERS;
    peer->sender.budget.rate = TOUCH_BUDGET_CONNECTION;
    peer->next = all->first;
    if (all->first) {
        all->first->previous = peer;
    }
    all->first = peer;
    all->count++;
    return peer;
}

static int message_limit(const struct peer *peer) {
    return peer->role == ROLE_CONTROL ? MAX_MESSAGE_BYTES : VISITOR_MESSAGE_BYTES;
}

void peer_receive(struct peer *peer, const void *data, size_t size) {
    peer->incoming_size += size;
    if (peer->incoming_size <= (size_t)message_limit(peer)) {
        buffer_append(&peer->incoming, data, size);
    }
}

void peer_drop_message(struct peer *peer) {
    buffer_destroy(&peer->incoming);
    peer->incoming_size = 0;
}

bool peers_have_room(const struct peers *all, size_t size, enum role role, struct error *error) {
    int most = role == ROLE_CONTROL ? MAX_WAITING_BYTES : MAX_WAITING_BYTES / 2;
    return all->waiting_bytes + size <= (size_t)most ||
           error_set(error, ERROR_BUSY, "over %d bytes of commands are waiting: try again shortly", most);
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
               gate_read(peer, job)) {
        viewer_list_answer(peer, job);
    }
}

void peer_submit_commands(struct peer *peer, bool is_binary) {
    struct job *job = job_create(JOB_COMMANDS, &peer->sender);
    read_commands(peer, is_binary, job);
    peer->all->waiting_bytes += job->batch.document.text.size;
    peer_drop_message(peer);
    peer_submit(peer, job);
}

void peer_submit(struct peer *peer, struct job *job) {
    peer->has_submitted = true;
    peers_submit(peer->all, job);
}

struct peer *peer_of_job(const struct job *job) {
    struct peer *peer = (struct peer *)job->sender;
    peer->all->waiting_bytes -= job->batch.document.text.size;
    peer->all->counters.refusals[job->error.code]++;
    return peer;
}

void peer_close(struct peer *peer) {
    peer->http_answer_bytes = 0;
    peer->ws.watch = WATCH_NOTHING;
    outbox_destroy(&peer->ws.outbox);
    if (!peer->has_submitted) {
        peer_destroy(peer);
    } else if (peer->all->backend) {
        peers_submit(peer->all, job_create(JOB_LEAVE, &peer->sender));
    }
}

void peer_destroy(struct peer *peer) {
    *(peer->previous ? &peer->previous->next : &peer->all->first) = peer->next;
    if (peer->next) {
        peer->next->previous = peer->previous;
    }
    peer->all->count--;
    accounts_leave(peer->account, clock_now());
    hand_destroy(&peer->sender.hand);
    outbox_destroy(&peer->ws.outbox);
    buffer_destroy(&peer->incoming);
    free(peer);
}
