#include "server/ticker/gpu_recovery.h"

#include <stdlib.h>
#include <uv.h>

#include "common/clock.h"
#include "common/log.h"

#define SHORT_LIFE 2.0 // seconds: a context that is lost sooner never really worked
// Seconds for which `auto` waits for the GPU, well within the watchdog's limit.
#define PATIENCE 5.0
enum {
    MAX_LOSSES_IN_A_ROW = 5,
    RETRY_MS = 500,
};

void gpu_recovery_begin(struct gpu_recovery *recovery, struct water *water) {
    if (clock_now() >= recovery->last_renewal + SHORT_LIFE) {
        recovery->losses_in_a_row = 0;
    }
    if (++recovery->losses_in_a_row == MAX_LOSSES_IN_A_ROW) {
        log_error(
            "the GPU's context is lost as soon as it is made, so its driver is failing or short of memory: "
            "exiting, to be started again");
        _Exit(EXIT_FAILURE);
    }
    log_error("the GPU's context was lost: starting again with level water");
    recovery->last_loss = clock_now();
    water->solver->destroy(water->solver);
    water->solver = NULL;
}

bool gpu_recovery_try(struct gpu_recovery *recovery, struct solver_wish wish, struct water *water) {
    struct error error;
    bool waits =
        wish.kind == SOLVER_AUTO && !wish.require_gpu && clock_now() < recovery->last_loss + PATIENCE;
    wish.require_gpu |= waits;
    struct solver *solver = solver_choose(wish, water->bands, &error);
    if (!solver) {
        log_seldom(&recovery->last_complaint, clock_now(), "%s; trying again",
                   waits ? "the GPU is not back" : error.message);
        uv_sleep(RETRY_MS);
        return false;
    }
    water_replace_solver(water, solver);
    water->recoveries++;
    recovery->last_renewal = clock_now();
    return true;
}
