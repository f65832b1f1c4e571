#include "viewer/view/auto_quality.h"

#include <math.h>

#define SAMPLE_SECONDS 1.0
#define SLOWEST_FRAME (1.0 / 45) // seconds, unless the screen is slower still
#define LATE_REFRESHES 1.3
#define FIRST_STEP_UP 10.0 // seconds of smooth frames; it quadruples with every retreat
enum {
    SAMPLE_FRAMES = 4,
    MOST_RETREATS = 5,
};

// A swap that waits for the screen hides how much time is spare, so the only way up is to try.
void auto_quality_count(struct auto_quality *auto_quality, double seconds, double refresh) {
    auto_quality->spent += seconds;
    auto_quality->frames++;
    if (seconds > fmax(SLOWEST_FRAME, LATE_REFRESHES * refresh)) {
        auto_quality->late++;
    }
    if (auto_quality->spent < SAMPLE_SECONDS || auto_quality->frames < SAMPLE_FRAMES) {
        return;
    }
    auto_quality->frame_seconds = auto_quality->spent / auto_quality->frames;
    auto_quality->smooth =
        10 * auto_quality->late > auto_quality->frames ? 0 : auto_quality->smooth + auto_quality->spent;
    if (2 * auto_quality->late > auto_quality->frames && auto_quality->level > QUALITY_LOWEST) {
        auto_quality->level--;
        if (auto_quality->stepped_up && auto_quality->retreats < MOST_RETREATS) {
            auto_quality->retreats++;
        }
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
