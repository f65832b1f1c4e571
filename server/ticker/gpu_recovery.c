#include "server/ticker/gpu_recovery.h"

#include <stdlib.h>
#include <uv.h>

#include "common/clock.h"
#include "common/log.h"

#define SHORT_LIFE 2.0 // seconds: a context that is lost sooner never really worked
enum {
    MAX_LOSSES_IN_A_ROW = 5,
    RETRY_MS = 500,
};

void gpu_recovery_begin(struct gpu_recovery *recovery) {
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
}

bool gpu_recovery_try(struct gpu_recovery *recovery, struct egl *egl, struct pond *pond) {
    struct error error;
    pond_drop_gpu(pond);
    if (!egl_renew(egl, &error) || !water_start_gpu(&pond->water, &error)) {
        log_seldom(&recovery->last_complaint, clock_now(), "%s; trying again", error.message);
        uv_sleep(RETRY_MS);
        return false;
    }
    pond->water.recoveries++;
    recovery->last_renewal = clock_now();
    return true;
}
