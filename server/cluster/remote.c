#include "server/cluster/remote.h"

#include <stdlib.h>

#include "common/clock.h"
#include "common/mem.h"

static void destroy(struct remote *remote) {
    if (remote->previous) {
        remote->previous->next = remote->next;
    } else {
        remote->all->first = remote->next;
    }
    if (remote->next) {
        remote->next->previous = remote->previous;
    }
    accounts_leave(remote->account, clock_now());
    hand_destroy(&remote->sender.hand);
    free(remote->reply);
    free(remote);
}

static void receive(struct job *job) {
    struct remote *remote = (struct remote *)job->sender;
    peers_count_answer(remote->all->peers, job);
    if (job->kind != JOB_EVENT) {
        remote->all->jobs--;
    }
    if (job->kind == JOB_LEAVE) {
        destroy(remote);
    } else if (remote->on_job) {
        remote->on_job(remote, job);
    }
}

struct remote *remote_create(struct remotes *all, const char *address,
                             void (*on_job)(struct remote *, struct job *)) {
    struct account *account = accounts_enter(&all->peers->accounts, address, clock_now());
    struct remote *remote = mem_alloc(1, sizeof *remote);
    *remote = (struct remote){{receive, .most_fingers = VISITOR_FINGERS,
                               .budget = {TOUCH_BUDGET_CONNECTION, .parent = &account->budget}},
                              all,
                              .next = all->first,
                              .account = account,
                              .on_job = on_job};
    if (all->first) {
        all->first->previous = remote;
    }
    all->first = remote;
    return remote;
}

void remote_submit(struct remote *remote, struct job *job, struct reader text) {
    struct peers *peers = remote->all->peers;
    if (job->kind == JOB_COMMANDS) {
        peers_take_message(peers, job, text.data, text.left);
    }
    remote->all->jobs++;
    peers_submit(peers, job);
}

void remote_leave(struct remote *remote) {
    remote->on_job = NULL;
    remote_submit(remote, job_create(JOB_LEAVE, &remote->sender), (struct reader){0});
}

void remotes_destroy(struct remotes *all) {
    for (struct remote *remote = all->first, *next; remote; remote = next) {
        next = remote->next;
        destroy(remote);
    }
}
