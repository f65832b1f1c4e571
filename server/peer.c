#include "server/peer.h"

#include <stdlib.h>

#include "common/mem.h"
#include "server/roster.h"

struct peer *peer_create(struct peers *all) {
    struct peer *peer = mem_alloc(1, sizeof *peer);
    peer->all = all;
    peer->next = all->first;
    if (all->first) {
        all->first->previous = peer;
    }
    all->first = peer;
    all->count++;
    return peer;
}

void peer_receive(struct peer *peer, const void *data, size_t size) {
    peer->incoming_size += size;
    if (peer->incoming_size <= MAX_MESSAGE_BYTES) {
        buffer_append(&peer->incoming, data, size);
    }
}

static void read_commands(struct peer *peer, struct job *job) {
    if (peer->incoming_size > MAX_MESSAGE_BYTES) {
        error_format(&job->error, ERROR_TOO_LARGE,
                     "the message is larger than the limit of %d bytes: send it in parts", MAX_MESSAGE_BYTES);
    } else if (peer->is_websocket && lws_frame_is_binary(peer->wsi)) {
        error_format(&job->error, ERROR_BAD_REQUEST, "commands go in text messages, not binary ones");
    } else if (peer->all->waiting_bytes + peer->incoming_size > MAX_WAITING_BYTES) {
        error_format(&job->error, ERROR_BUSY, "over %d bytes of commands are waiting: try again shortly",
                     MAX_WAITING_BYTES);
    } else if (batch_read(&job->batch, peer->incoming.data, peer->incoming.size, &job->error)) {
        roster_attend(peer, job);
    }
}

void peer_submit_commands(struct peer *peer) {
    struct job *job = job_create(JOB_COMMANDS, &peer->visitor);

    read_commands(peer, job);
    peer->all->waiting_bytes += job->batch.document.text.size;
    buffer_destroy(&peer->incoming);
    peer->incoming_size = 0;
    ticker_submit(peer->all->ticker, job);
}

struct peer *peer_of_job(const struct job *job) {
    struct peer *peer = (struct peer *)job->visitor;
    peer->all->waiting_bytes -= job->batch.document.text.size;
    return peer;
}

void peer_close(struct peer *peer) {
    peer->wsi = NULL;
    peer->ws.watch = WATCH_NOTHING;
    outbox_destroy(&peer->ws.outbox);
    if (peer->all->ticker) {
        ticker_submit(peer->all->ticker, job_create(JOB_LEAVE, &peer->visitor));
    }
}

void peer_destroy(struct peer *peer) {
    *(peer->previous ? &peer->previous->next : &peer->all->first) = peer->next;
    if (peer->next) {
        peer->next->previous = peer->previous;
    }
    peer->all->count--;
    hand_destroy(&peer->visitor.hand);
    outbox_destroy(&peer->ws.outbox);
    buffer_destroy(&peer->incoming);
    buffer_destroy(&peer->http.body);
    buffer_destroy(&peer->http.headers);
    free(peer);
}
