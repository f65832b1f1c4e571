#include "server/peers/peer.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/mem.h"
#include "protocol/scene/scene_file.h"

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

static bool have_room(const struct peers *all, size_t text_bytes, size_t picture_bytes, enum role role,
                      struct error *error) {
    if (text_bytes > MAX_MESSAGE_BYTES || text_bytes + picture_bytes > MAX_PICTURE_MESSAGE_BYTES) {
        return peers_refuse_size(error);
    }
    int most = role == ROLE_CONTROL ? MAX_WAITING_BYTES : MAX_WAITING_BYTES / 2;
    if (all->waiting_bytes + text_bytes > (size_t)most) {
        return error_set(error, ERROR_BUSY, "over %d bytes of commands are waiting: try again shortly", most);
    }
    return all->waiting_picture_bytes + picture_bytes <= MAX_WAITING_PICTURE_BYTES ||
           error_set(error, ERROR_BUSY, "over %d bytes of pictures are waiting: try again shortly",
                     MAX_WAITING_PICTURE_BYTES);
}

bool peers_refuse_size(struct error *error) {
    return error_set(error, ERROR_TOO_LARGE,
                     "the message is larger than the limit of %d bytes, or %d with its pictures: send its "
                     "commands in several messages",
                     MAX_MESSAGE_BYTES, MAX_PICTURE_MESSAGE_BYTES);
}

bool peers_take_message(struct peers *all, struct job *job, const void *text, size_t size) {
    size_t picture_bytes = job->batch.role == ROLE_CONTROL ? read_queue_picture_bytes(text, size) : 0;
    if (!have_room(all, size - picture_bytes, picture_bytes, job->batch.role, &job->error)) {
        return false;
    }
    job->text_bytes = size - picture_bytes;
    job->picture_bytes = picture_bytes;
    all->waiting_bytes += job->text_bytes;
    all->waiting_picture_bytes += picture_bytes;
    job->batch.picture_use = all->backend->ticker ? PICTURE_TO_SHOW : PICTURE_TO_PASS_ON;
    if (picture_bytes) {
        buffer_append(&job->unread, text, size);
        return true;
    }
    return scene_file_read_message(text, size, &job->batch, &job->error);
}

void peers_count_answer(struct peers *all, const struct job *job) {
    all->waiting_bytes -= job->text_bytes;
    all->waiting_picture_bytes -= job->picture_bytes;
    all->counters.refusals[job->error.code]++;
}

void peer_submit(struct peer *peer, struct job *job) {
    peer->has_submitted = true;
    peers_submit(peer->all, job);
}

struct peer *peer_of_job(const struct job *job) {
    struct peer *peer = (struct peer *)job->sender;
    peers_count_answer(peer->all, job);
    return peer;
}

void peer_close(struct peer *peer) {
    if (peer->download) {
        job_destroy(peer->download);
        peer->download = NULL;
    }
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
