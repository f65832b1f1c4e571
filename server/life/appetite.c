#include "server/life/appetite.h"

#define PELLET_FILLS 0.125 // of a fish
#define DIGESTION 0.025    // likewise, a second
#define PECKISH 0.45       // the fullness at which a sated one will eat again
// Lengths are in the fish's own.
#define NOTICE_REACH 12.0
#define SIGHT_MARGIN 0.01
#define TURNING_COST 0.9 // how much further a pellet seems for being behind it
#define LOYALTY 0.35     // and how much nearer, for being the one that it is after already
// It would only spin on the spot for a pellet that is nearer to its centre than its mouth is. So it swims on,
// and comes back once it has room to turn.
#define OVER_ITS_BACK 0.3
#define TURNING_ROOM 0.25
#define SUCTION_REACH 0.17
#define MOUTH_REACH 0.07
#define SUCTION 0.2     // the share of the way that a pellet comes in a tick
#define GULP_DEPTH 0.2  // above which it can reach the surface
#define GULP_GAPE 0.6   // how wide its mouth must be
#define SWALLOWING 0.45 // seconds
enum {
    FIRST_NOTICE_TICKS = 36, // after a pellet was thrown
    NOTICE_TICKS = 9,        // more, for each length away
    LOOKING_TICKS = 6,       // between choices
};

static bool is_edible(const struct body *pellet) {
    return pellet->floater.is_thrown && fraction(pellet->floater.passage) == STATE_AFLOAT &&
           pellet->deed != DEED_EATEN;
}

// Counted from 1, or 0 for none.
static int find_best(const struct body *body, const struct surroundings *around) {
    const struct vec heading = vec_at_angle(body->angle);
    int best = 0;
    double least = NOTICE_REACH;
    for (int number = 1; number <= MAX_PELLETS; number++) {
        const struct body *pellet = &around->pellets[number - 1];
        if (!is_edible(pellet)) {
            continue;
        }
        struct vec way = vec_sub(pellet->at, body->at);
        double distance = vec_length(way) / body->size;
        double turning = 1 - vec_dot(heading, vec_unit(way));
        bool is_chosen = number == body->fish.pellet;
        if (distance < OVER_ITS_BACK + (is_chosen ? 0 : TURNING_ROOM * turning)) {
            continue;
        }
        double effort = distance + TURNING_COST * turning - (is_chosen ? LOYALTY : 0);
        bool has_noticed = (double)pellet->age > FIRST_NOTICE_TICKS + NOTICE_TICKS * distance;
        if (effort < least && has_noticed &&
            clearance_is_open(&around->clearance, body->at, pellet->at, SIGHT_MARGIN * body->size)) {
            least = effort;
            best = number;
        }
    }
    return best;
}

struct body *appetite_choose(struct body *body, const struct surroundings *around) {
    struct fish *fish = &body->fish;
    fish->fullness = fmax(fish->fullness - DIGESTION * TICK_SECONDS, 0);
    fish->is_sated = fish->fullness > (fish->is_sated ? PECKISH : 1);
    if (!around->pellets || fish->is_sated) {
        fish->pellet = 0;
    } else if ((body->age + body->index) % LOOKING_TICKS == 0 ||
               (fish->pellet && !is_edible(&around->pellets[fish->pellet - 1]))) {
        fish->pellet = find_best(body, around);
    }
    return fish->pellet ? &around->pellets[fish->pellet - 1] : NULL;
}

void appetite_gulp(struct body *body, struct vec mouth, struct body *pellet) {
    struct fish *fish = &body->fish;
    double distance = vec_distance(mouth, pellet->at) / body->size;
    if (distance > SUCTION_REACH || fish->depth > GULP_DEPTH || fish->gape < GULP_GAPE ||
        fish->next_bite > 0) {
        return;
    }
    if (distance > MOUTH_REACH) {
        pellet->floater.velocity = vec_scale(vec_sub(mouth, pellet->at), SUCTION * TICK_RATE);
        return;
    }
    pellet->deed = DEED_EATEN;
    fish->fullness += PELLET_FILLS;
    fish->next_bite = SWALLOWING;
}
