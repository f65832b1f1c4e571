// Faults of the server's tick, on either solver. Test builds get them by signal, after those of faults.c. The
// linker sends the server's calls of water_update and predictor_substep here.
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "protocol/predictor/predictor.h"
#include "server/water/water.h"

enum {
    FIRST_SIGNAL = 8 // after SIGRTMIN
};

enum fault {
    STALL_THE_TICK,
    HANG_THE_TICK,
    SPOIL_THE_STEP, // on the processor
    FAULTS
};

static atomic_bool is_due[FAULTS];
static int first_signal;

// NOLINTBEGIN(bugprone-reserved-identifier)
struct water_change __real_water_update(struct water *water, bool tick);
struct water_change __wrap_water_update(struct water *water, bool tick);
void __real_predictor_substep(struct layer *layer);
void __wrap_predictor_substep(struct layer *layer);

struct water_change __wrap_water_update(struct water *water, bool tick) {
    if (atomic_exchange(&is_due[STALL_THE_TICK], false)) {
        sleep(3);
    }
    while (is_due[HANG_THE_TICK]) {
        pause();
    }
    return __real_water_update(water, tick);
}

void __wrap_predictor_substep(struct layer *layer) {
    if (atomic_exchange(&is_due[SPOIL_THE_STEP], false)) {
        layer->now[0] = NAN;
        layer->before[layer->shape.rows / 2 * layer->stride + layer->shape.columns / 2] = INFINITY;
    }
    __real_predictor_substep(layer);
}
// NOLINTEND(bugprone-reserved-identifier)

static void on_signal(int number) {
    is_due[number - first_signal] = true;
}

__attribute__((constructor)) static void install(void) {
    first_signal = SIGRTMIN + FIRST_SIGNAL;
    for (int fault = 0; fault < FAULTS; fault++) {
        sigaction(first_signal + fault, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_RESTART},
                  NULL);
    }
}
