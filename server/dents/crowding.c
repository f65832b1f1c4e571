#include "server/dents/crowding.h"

#include "protocol/scene/measure.h"

#define SETTLING_SECONDS 1.0
#define FREE_DENSITY 0.1    // walkers to the square metre, who add no damping
#define DAMPING_EACH 0.9    // per second, for each further one to the square metre
#define FINGER_WALKERS 0.25 // what a finger that takes turns counts as
#define MOST_DAMPING 1.5    // per second
#define DAMPING_STEP 0.25   // it changes by this at once, since each change must be told to every viewer

void crowding_advance(struct crowding *crowding, const struct fingertips *fingertips, int fingers,
                      struct water *water) {
    double walkers = FINGER_WALKERS * fingers;
    for (int i = 0; i < fingertips->count; i++) {
        walkers += fingertips->all[i].is_person && fingertips->all[i].pace != PACE_STANDING;
    }
    crowding->walkers += (walkers - crowding->walkers) / (SETTLING_SECONDS * TICK_RATE);
    const struct settings *settings = &water->scene.settings;
    double stature = measure_stature(settings);
    double density = crowding->walkers * stature * stature / (settings->size[0] * settings->size[1]);
    double wanted = clamp(DAMPING_EACH * (density - FREE_DENSITY), 0, MOST_DAMPING);
    if (fabs(wanted - water->extra_damping) >= DAMPING_STEP) {
        water_damp(water, DAMPING_STEP * round(wanted / DAMPING_STEP));
    }
}
