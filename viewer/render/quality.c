#include "viewer/render/quality.h"

#include <math.h>
#include <stddef.h>

#define TRIAL_SECONDS 1.0
#define SLOWEST_FRAME (1.0 / 45) // seconds, unless the screen is slower still
#define FIRST_STEP_UP 10.0       // seconds of smooth frames; it quadruples with every retreat
enum {
    TRIAL_FRAMES = 4
};

const char *const quality_names[] = {"auto", "lowest", "low", "medium", "high", "best", NULL};

const struct quality_spec *quality_spec(enum quality quality) {
    static const struct quality_spec specs[] = {
        [QUALITY_LOWEST] = {1, 0.2e6, 320, 64, 1024, false, 5},
        [QUALITY_LOW] = {1, 0.5e6, 448, 96, 1024, false, 8},
        [QUALITY_MEDIUM] = {1, 1.4e6, 512, 192, 1024, true, 14},
        [QUALITY_HIGH] = {1, 9e6, 900, 384, 2048, true, 24},
        [QUALITY_BEST] = {2, 36e6, 1400, 640, 2048, true, 40},
    };
    return &specs[quality];
}

// A swap that waits for the screen hides how much time is spare, so the only way up is to try.
void governor_count(struct governor *governor, double seconds, double refresh) {
    governor->spent += seconds;
    governor->frames++;
    governor->late += seconds > fmax(SLOWEST_FRAME, 1.3 * refresh);
    if (governor->spent < TRIAL_SECONDS || governor->frames < TRIAL_FRAMES) {
        return;
    }
    governor->frame_seconds = governor->spent / governor->frames;
    governor->smooth = 10 * governor->late > governor->frames ? 0 : governor->smooth + governor->spent;
    if (2 * governor->late > governor->frames && governor->level > QUALITY_LOWEST) {
        governor->level--;
        governor->retreats += governor->stepped_up && governor->retreats < 5;
        governor->stepped_up = false;
    } else if (governor->level < QUALITY_HIGH &&
               governor->smooth > FIRST_STEP_UP * pow(4, governor->retreats)) {
        governor->level++;
        governor->stepped_up = true;
        governor->smooth = 0;
    }
    governor->spent = 0;
    governor->frames = governor->late = 0;
}
