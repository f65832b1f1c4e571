#include "server/life/legs.h"

#define FORESIGHT_SECONDS 1.3
#define STIRRING_SPEED 0.2 // metres a second, at which someone who stood is setting off
#define BERTH 0.65         // in its own lengths: the room that it likes between its centre and the legs
#define ALARM 3.0          // so it evades with all its might once a third of that room would be lost
#define DISTANT_CALM 0.7   // the share of its alarm that it spares for a meeting at the end of its foresight
#define TIE_BREAK 0.02     // gives a way out to one that would meet the legs dead on

struct vec legs_evade(const struct body *body, const struct surroundings *around) {
    struct vec heading = vec_at_angle(body->angle);
    struct vec swimming = vec_scale(heading, body->fish.speed * body->size);
    struct vec away = {0};
    for (const struct intruder *legs = around->fingers; legs < around->fingers + around->finger_count;
         legs++) {
        bool is_its_goal = fish_has_destination(&body->fish) && legs->pace == PACE_STANDING &&
                           legs->speed < STIRRING_SPEED &&
                           vec_distance(legs->at, body->fish.goal) < legs->radius;
        if (!legs->is_person || is_its_goal) {
            continue;
        }
        // As seen from the legs.
        struct vec now = vec_sub(body->at, legs->at);
        struct vec travel = vec_scale(vec_sub(swimming, legs->velocity), FORESIGHT_SECONDS);
        struct vec closest = vec_nearest_between(now, vec_add(now, travel), (struct vec){0});
        double crowding = 1 - vec_length(closest) / (legs->radius + BERTH * body->size);
        if (crowding > 0) {
            double lateness = vec_distance(closest, now) / fmax(vec_length(travel), 1e-9);
            struct vec way = vec_unit(vec_along(closest, now, TIE_BREAK));
            away = vec_along(away, way, ALARM * crowding * (1 - DISTANT_CALM * lateness));
        }
    }
    return vec_limit(away, 1);
}

struct vec legs_squeeze(const struct body *body, double half_width, const struct surroundings *around) {
    struct vec out = {0};
    for (const struct intruder *legs = around->fingers; legs < around->fingers + around->finger_count;
         legs++) {
        double overlap =
            legs->is_person ? (legs->radius - vec_distance(body->at, legs->at)) / body->size + half_width : 0;
        if (overlap > 0) {
            out = vec_along(out, vec_unit(vec_sub(body->at, legs->at)), overlap);
        }
    }
    return out;
}
