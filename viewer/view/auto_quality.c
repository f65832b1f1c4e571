#include "viewer/view/auto_quality.h"

#include "common/maths.h"

#define STEPS_TO_DOUBLE 3.0 // the pixels
#define SAMPLE_SECONDS 1.0
// Seconds, unless the screen is slower still. Rather than blur the picture, it settles for about 30 frames a
// second.
#define SLOWEST_FRAME (1.0 / 45)
#define SLOWEST_SMALL_FRAME (1.0 / 29.5)
#define SLOWEST_SHARP_FRAME (1.0 / 24) // on the last step that keeps the koi sharp
#define LATE_REFRESHES 1.3
#define FORGIVEN_SECONDS 3.0 // of late frames, since a computer may be busy for a moment
#define HOPELESS 1.45        // times the slowest frame, which is not forgiven
#define SMOOTH_SHARE 0.1     // of frames, that may be late in a smooth spell
#define CLIMB_SECONDS 3.0    // of that, before it tries a higher step
#define RETRY_SECONDS 30.0   // or one that was too high
#define PATIENCE_GROWTH 4.0  // of that, each time that it is again
#define CHORES_SLOWING 2.0   // times as long, that a frame with chores may take
#define AIM 0.85             // the share of the slowest frame that a change of step aims at
#define MOST_CHANGE 2.5      // times, in the work of a frame
enum {
    SAMPLE_FRAMES = 4,
    MOST_RETREATS = 4,
};

static double pixels_of(int step) {
    return quality_spec(QUALITY_LOWEST)->pixels * exp2(step / STEPS_TO_DOUBLE);
}

enum quality auto_quality_level(int step) {
    if (step >= AUTO_TOP_STEP) {
        return QUALITY_HIGH;
    }
    if (pixels_of(step) >= quality_spec(QUALITY_MEDIUM)->pixels) {
        return QUALITY_MEDIUM;
    }
    return pixels_of(step) >= quality_spec(QUALITY_LOW)->pixels ? QUALITY_LOW : QUALITY_LOWEST;
}

struct quality_spec auto_quality_spec(int step) {
    struct quality_spec spec = *quality_spec(auto_quality_level(step));
    if (step < AUTO_TOP_STEP) {
        spec.pixels = pixels_of(step);
        spec.sharp = step > 0;
    }
    return spec;
}

// Roughly, in pixels of the lowest level. Steps with more pixels than the window may be the same.
static double work_of(int step, double window_pixels) {
    static const double weights[] = {
        [QUALITY_LOWEST] = 1, [QUALITY_LOW] = 1.15, [QUALITY_MEDIUM] = 1.4, [QUALITY_HIGH] = 2.6};
    return weights[auto_quality_level(step)] * fmin(pixels_of(step), window_pixels);
}

static double slowest_frame(int step, double refresh) {
    double seconds = auto_quality_level(step) == QUALITY_LOWEST ? SLOWEST_SMALL_FRAME : SLOWEST_FRAME;
    return fmax(step == 1 ? SLOWEST_SHARP_FRAME : seconds, LATE_REFRESHES * refresh);
}

// The highest step that should be quick enough, if time goes as work does.
static int step_in_reach(const struct auto_quality *auto_quality, struct frame_timing frame) {
    double work = work_of(auto_quality->step, frame.window_pixels);
    int step = AUTO_TOP_STEP;
    for (; step > 0; step--) {
        double change = AIM * slowest_frame(step, frame.refresh) / auto_quality->frame_seconds;
        if (work_of(step, frame.window_pixels) <= work * clamp(change, 1 / MOST_CHANGE, MOST_CHANGE)) {
            break;
        }
    }
    return step;
}

// The nearest step that is more work, for a `way` of 1, or less for -1.
static int next_step(int step, int way, double window_pixels) {
    double work = work_of(step, window_pixels);
    while (step + way >= 0 && step + way <= AUTO_TOP_STEP && work_of(step, window_pixels) == work) {
        step += way;
    }
    return step;
}

static void begin_sample(struct auto_quality *auto_quality) {
    auto_quality->spent = auto_quality->slowest = 0;
    auto_quality->frames = auto_quality->late = 0;
}

static void take_step(struct auto_quality *auto_quality) {
    int step = min_int(auto_quality->holds, auto_quality->ceiling);
    if (step != auto_quality->step) {
        auto_quality->step = step;
        auto_quality->smooth = auto_quality->late_for = 0;
        begin_sample(auto_quality);
    }
}

static void retreat(struct auto_quality *auto_quality, struct frame_timing frame) {
    int below = next_step(auto_quality->step, -1, frame.window_pixels);
    int safe = auto_quality->is_on_trial ? auto_quality->climbed_from : step_in_reach(auto_quality, frame);
    if (auto_quality->step >= auto_quality->too_high) {
        auto_quality->retreats = min_int(auto_quality->retreats + 1, MOST_RETREATS);
    }
    if (!frame.has_chores || auto_quality->is_on_trial) {
        auto_quality->too_high = auto_quality->step;
    }
    auto_quality->holds = min_int(safe, below);
    auto_quality->is_on_trial = false;
}

// A swap that waits for the screen hides how much time is spare, so it tries at least one step.
static void climb(struct auto_quality *auto_quality, struct frame_timing frame) {
    if (auto_quality->step > auto_quality->climbed_from) {
        auto_quality->is_on_trial = false;
    }
    if (auto_quality->step >= auto_quality->too_high) { // whatever held it back has gone
        auto_quality->too_high = AUTO_TOP_STEP + 1;
        auto_quality->retreats = 0;
    }
    int step = max_int(min_int(step_in_reach(auto_quality, frame), auto_quality->too_high - 1),
                       next_step(auto_quality->step, 1, frame.window_pixels));
    bool may_try = step < auto_quality->too_high ||
                   auto_quality->smooth > RETRY_SECONDS * pow(PATIENCE_GROWTH, auto_quality->retreats);
    if (may_try && step > auto_quality->holds) {
        auto_quality->holds = step;
        auto_quality->climbed_from = auto_quality->step;
        auto_quality->is_on_trial = true;
    }
}

static void judge_sample(struct auto_quality *auto_quality, struct frame_timing frame) {
    // The slowest may be the first at this step, which drew the scenery too.
    auto_quality->frame_seconds = (auto_quality->spent - auto_quality->slowest) / (auto_quality->frames - 1);
    bool is_smooth = auto_quality->late <= SMOOTH_SHARE * auto_quality->frames;
    auto_quality->smooth = is_smooth ? auto_quality->smooth + auto_quality->spent : 0;
    bool is_late = 2 * auto_quality->late > auto_quality->frames;
    auto_quality->late_for = is_late ? auto_quality->late_for + auto_quality->spent : 0;
    bool is_hopeless =
        auto_quality->frame_seconds > HOPELESS * slowest_frame(auto_quality->step, frame.refresh);
    if (is_late && (is_hopeless || auto_quality->is_on_trial || auto_quality->late_for > FORGIVEN_SECONDS)) {
        retreat(auto_quality, frame);
    } else if (auto_quality->smooth > CLIMB_SECONDS) {
        climb(auto_quality, frame);
    }
}

void auto_quality_start(struct auto_quality *auto_quality, int step) {
    *auto_quality = (struct auto_quality){
        .step = step, .holds = step, .ceiling = AUTO_TOP_STEP, .too_high = AUTO_TOP_STEP + 1};
}

void auto_quality_count(struct auto_quality *auto_quality, struct frame_timing frame) {
    frame.seconds /= frame.has_chores ? CHORES_SLOWING : 1;
    auto_quality->spent += frame.seconds;
    auto_quality->slowest = fmax(auto_quality->slowest, frame.seconds);
    auto_quality->frames++;
    if (frame.seconds > slowest_frame(auto_quality->step, frame.refresh)) {
        auto_quality->late++;
    }
    if (auto_quality->spent >= SAMPLE_SECONDS && auto_quality->frames >= SAMPLE_FRAMES) {
        judge_sample(auto_quality, frame);
        begin_sample(auto_quality);
        take_step(auto_quality);
    }
}

void auto_quality_set_ceiling(struct auto_quality *auto_quality, int step) {
    auto_quality->ceiling = step;
    take_step(auto_quality);
}
