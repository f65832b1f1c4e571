#include "server/peers/peer.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/mem.h"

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

bool peers_have_room(const struct peers *all, size_t size, enum role role, struct error *error) {
    int most = role == ROLE_CONTROL ? MAX_WAITING_BYTES : MAX_WAITING_BYTES / 2;
    return all->waiting_bytes + size <= (size_t)most ||
           error_set(error, ERROR_BUSY, "over %d bytes of commands are waiting: try again shortly", most);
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
    if (peer->previous) {
        peer->previous->next = peer->next;
    } else {
        peer->all->first = peer->next;
    }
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
