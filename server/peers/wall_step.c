#include "server/peers/wall_step.h"

#include <string.h>

#include "common/clock.h"
#include "common/maths.h"
#include "protocol/notes/wall.h"

#define FRESH_SECONDS 0.2 // for which the last answer will do

struct firsts {
    const struct peer *peers[WALL_MAX_SCREENS];
    int count;
};

static void keep_if_first(struct firsts *firsts, const struct peer *peer) {
    for (int i = 0; i < firsts->count; i++) {
        const struct peer *other = firsts->peers[i];
        if (strcmp(other->listing.screen, peer->listing.screen) == 0) {
            firsts->peers[i] = peer->listing.screen_since < other->listing.screen_since ? peer : other;
            return;
        }
    }
    if (firsts->count < WALL_MAX_SCREENS) {
        firsts->peers[firsts->count++] = peer;
    }
}

int wall_step_find(struct peers *all) {
    double now = clock_now();
    if (now < all->wall_step_time + FRESH_SECONDS) {
        return all->wall_step;
    }
    struct firsts firsts = {0};
    for (const struct peer *peer = all->first; peer; peer = peer->next) {
        if (*peer->listing.screen && peer->ws.watch != WATCH_NOTHING) {
            keep_if_first(&firsts, peer);
        }
    }
    all->wall_step = PING_MOST_STEP;
    all->wall_step_time = now;
    for (int i = 0; i < firsts.count; i++) {
        if (firsts.peers[i]->listing.has_figures) {
            all->wall_step = min_int(all->wall_step, firsts.peers[i]->listing.figures.step);
        }
    }
    return all->wall_step;
}
