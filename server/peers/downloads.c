#include "server/peers/downloads.h"

#include "server/peers/rate_limits.h"

enum {
    MAX_BEING_MADE = 2
};

static void begin(struct peer *peer, struct job *job) {
    if (!rate_limits_allow_memory(peer, &job->error)) {
        job->kind = JOB_COMMANDS; // which is how a refusal is answered
    }
    job->took_turn = true;
    peer->all->downloads++;
    peer_submit(peer, job);
}

void downloads_submit(struct peer *peer, struct job *job) {
    if (peer->role == ROLE_CONTROL) {
        peer_submit(peer, job);
    } else if (peer->all->downloads < MAX_BEING_MADE) {
        begin(peer, job);
    } else {
        peer->download = job;
        peer->download_turn = peer->all->download_turns++;
    }
}

void downloads_follow(struct peers *all, const struct job *job) {
    if (!job->took_turn) {
        return;
    }
    all->downloads--;
    struct peer *next = NULL;
    for (struct peer *peer = all->first; peer; peer = peer->next) {
        if (peer->download && (!next || peer->download_turn < next->download_turn)) {
            next = peer;
        }
    }
    if (next && all->backend) {
        struct job *waiting = next->download;
        next->download = NULL;
        begin(next, waiting);
    }
}
