#include "server/dents/rain.h"

#include <math.h>

#include "common/random.h"

void rain_fall(struct water *water, const struct rain *rain) {
    uint64_t state = (uint64_t)rain->seed << 33 ^ (water->tick - rain->start);
    // Exponential gaps between drops make their number Poisson.
    double room = rain->rate / TICK_RATE + portable_log1p(-random_next(&state));
    while (room > 0) {
        double at[2];
        at[0] = random_next(&state);
        at[1] = random_next(&state);
        double size = 1 + rain->variety * (2 * random_next(&state) - 1);
        water_drop(water, at, size * rain->radius, size * rain->depth);
        room += portable_log1p(-random_next(&state));
    }
}
