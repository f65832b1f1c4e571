#include "viewer/render/quality.h"

#include <math.h>
#include <stddef.h>

#define SAMPLE_SECONDS 1.0
#define SLOWEST_FRAME (1.0 / 45) // seconds, unless the screen is slower still
#define FIRST_STEP_UP 10.0       // seconds of smooth frames; it quadruples with every retreat
enum {
    SAMPLE_FRAMES = 4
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
void auto_quality_count(struct auto_quality *auto_quality, double seconds, double refresh) {
    auto_quality->spent += seconds;
    auto_quality->frames++;
    auto_quality->late += seconds > fmax(SLOWEST_FRAME, 1.3 * refresh);
    if (auto_quality->spent < SAMPLE_SECONDS || auto_quality->frames < SAMPLE_FRAMES) {
        return;
    }
    auto_quality->frame_seconds = auto_quality->spent / auto_quality->frames;
    auto_quality->smooth =
        10 * auto_quality->late > auto_quality->frames ? 0 : auto_quality->smooth + auto_quality->spent;
    if (2 * auto_quality->late > auto_quality->frames && auto_quality->level > QUALITY_LOWEST) {
        auto_quality->level--;
        auto_quality->retreats += auto_quality->stepped_up && auto_quality->retreats < 5;
        auto_quality->stepped_up = false;
    } else if (auto_quality->level < QUALITY_HIGH &&
               auto_quality->smooth > FIRST_STEP_UP * pow(4, auto_quality->retreats)) {
        auto_quality->level++;
        auto_quality->stepped_up = true;
        auto_quality->smooth = 0;
    }
    auto_quality->spent = 0;
    auto_quality->frames = auto_quality->late = 0;
}
