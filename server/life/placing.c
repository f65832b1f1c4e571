#include "server/life/placing.h"

enum {
    TRIES = 400,
    CANDIDATES = 12,    // places with room, of which the emptiest is taken
    OTHERS_HEEDED = 64, // so that the cost grows only with the count
};

double placing_room(const struct body *body) {
    if (body->kind == BODY_FOOD) { // or no fish could get at it
        return 4 * body->size;
    }
    return (body->kind == BODY_FISH ? 0.4 : 0.5) * body->size;
}

// The gap to the nearest other of its sort.
static double gap_at(const struct body *body, struct vec at, const struct body *others, int count) {
    double gap = INFINITY;
    for (int i = max_int(count - OTHERS_HEEDED, 0); i < count; i++) {
        if ((others[i].kind == BODY_FISH) == (body->kind == BODY_FISH)) {
            gap = fmin(gap, vec_distance(at, others[i].at) - (body->size + others[i].size) / 2);
        }
    }
    return gap;
}

static struct vec pick(struct body *body, const struct clearance *clearance, struct vec near, double reach) {
    if (reach > vec_length(clearance->size) / 2) {
        double x = body_chance(body, 0, clearance->size.x);
        return (struct vec){x, body_chance(body, 0, clearance->size.y)};
    }
    struct vec way = vec_at_angle(body_chance(body, 0, 2 * PI));
    return vec_along(near, way, reach * sqrt(body_chance(body, 0, 1)));
}

void placing_put(struct body *body, const struct clearance *clearance, struct vec near, double spread,
                 const struct body *others, int count) {
    struct vec best = clearance->roomiest;
    double best_gap = -INFINITY;
    double reach = spread;
    for (int tried = 0, found = 0; tried < TRIES && found < CANDIDATES && best_gap < 0; tried++) {
        struct vec at = pick(body, clearance, near, reach);
        if (clearance_at(clearance, at) >= placing_room(body)) {
            double gap = gap_at(body, at, others, count);
            found++;
            if (gap > best_gap) {
                best_gap = gap;
                best = at;
            }
        }
        reach += 0.02 * reach + 0.1 * body->size;
    }
    body->at = body->was_at = best;
}

void placing_start(struct body *body, const struct life *life) {
    const struct clearance *clearance = &life->around.clearance;
    const struct command *command = &life->groups[body->group];
    const struct group *group = &command->as.group;
    if (command->op == OP_FLOATERS && command_has(command, "x")) {
        // Within a tight spread, it keeps clear only of its own group, so that one alone is just where it is
        // put.
        placing_put(body, clearance, life_in_metres(life, (const double[]){group->x, group->y}),
                    group->spread, body - body->index, body->index);
    } else {
        placing_put(body, clearance, (struct vec){0}, INFINITY, life->bodies, (int)(body - life->bodies));
    }
}
