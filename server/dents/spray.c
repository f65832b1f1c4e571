#include "server/dents/spray.h"

#include "common/random.h"
#include "protocol/scene/measure.h"

// In a finger's radii a second: from where its furrow starts to break up, to where it has done so.
#define SMOOTH_SPEED 32.0
#define RAGGED_SPEED 65.0
#define THROW_SPEED 55.0  // likewise, of its drops
#define SMOOTH_SHARE 0.12 // of the furrow's depth, which is left then
// In its radii, on average.
#define SPLASH_SPACING 4.0
#define THROW_SPACING 3.5
#define SHORTEST_FLIGHT 0.1 // seconds
#define LONGEST_FLIGHT 0.42
#define DROP_CELLS 2.2 // a drop's least radius
enum {
    MOST_SPLASHES = 6 // in one move
};

uint64_t spray_seed(const struct water *water, struct vec place) {
    uint64_t micrometres[] = {(uint64_t)llround(place.x * 1e6), (uint64_t)llround(place.y * 1e6)};
    return water->tick << 40 ^ micrometres[0] << 20 ^ micrometres[1];
}

void spray_throw(struct water *water, const struct throw *throw) {
    uint64_t random = spray_seed(water, throw->from);
    for (int i = 0; i < throw->count; i++) {
        struct vec way = vec_at_angle(random_between(&random, 0, 2 * PI));
        struct vec velocity =
            vec_along(throw->velocity, way, random_between(&random, 0.5, 1) * throw->scatter);
        double flight = random_between(&random, SHORTEST_FLIGHT, LONGEST_FLIGHT);
        double size = random_between(&random, 0.35, 0.6);
        water_drop_later(water, (int)(flight * TICK_RATE), vec_along(throw->from, velocity, flight),
                         fmax(size * throw->radius, DROP_CELLS * measure_cell(&water->scene.settings)),
                         size * throw->depth);
    }
}

// Rounds up or down by chance, so that short moves add up to the same as long ones.
static int count_by_chance(uint64_t *random, double expected) {
    return (int)fmin(expected + random_next(random), MOST_SPLASHES);
}

void spray_furrow(struct water *water, const double from[2], const double to[2], double radius, double depth,
                  double speed) {
    const struct settings *settings = &water->scene.settings;
    double ragged =
        settings->spray ? clamp((speed / radius - SMOOTH_SPEED) / (RAGGED_SPEED - SMOOTH_SPEED), 0, 1) : 0;
    water_furrow(water, from, to, radius, depth * (1 - ragged * (1 - SMOOTH_SHARE)));
    if (ragged == 0) {
        return;
    }
    struct vec start = measure_in_metres(settings, from);
    struct vec move = vec_sub(measure_in_metres(settings, to), start);
    struct vec along = vec_unit(move);
    double radii = vec_length(move) / radius;
    uint64_t random = spray_seed(water, vec_add(start, move));
    // Hollows and heaps of all sizes, whose rings do not add up to a straight front.
    for (int i = count_by_chance(&random, radii / SPLASH_SPACING); i > 0; i--) {
        struct vec place = vec_along(start, move, random_next(&random));
        place =
            vec_along(place, (struct vec){-along.y, along.x}, random_between(&random, -1.8, 1.8) * radius);
        double size = random_between(&random, 0.6, 2);
        double sign = random_next(&random) < 0.6 ? 1 : -1;
        water_drop_at(water, place, size * radius, sign * ragged * depth);
    }
    // Drawn first, since C leaves the order within an initialiser to the compiler.
    struct vec thrown_from = vec_along(start, move, random_next(&random));
    spray_throw(water,
                &(struct throw){.from = thrown_from,
                                .velocity = vec_scale(along, 0.2 * fmin(speed, 2 * RAGGED_SPEED * radius)),
                                .scatter = THROW_SPEED * radius,
                                .count = count_by_chance(&random, ragged * radii / THROW_SPACING),
                                .radius = radius,
                                .depth = 1.6 * depth});
}
