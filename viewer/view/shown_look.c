#include "viewer/view/shown_look.h"

#include "common/maths.h"
#include "protocol/notes/transition.h"

// How many times the scenery is drawn in a gradual change, if there is time.
#define TRANSITION_LAPS 64.0
#define WETTING_LAPS 16.0
// Laps a second.
#define SLOWEST 0.1
#define FASTEST 8.0

static double find_pace(const struct shading *shading, double tick, double tick_rate) {
    double laps_a_tick = 0;
    if (transition_is_running(&shading->transition, tick)) {
        laps_a_tick = TRANSITION_LAPS / shading->transition.ticks;
    }
    if (shading->wetting.ticks > 0 && tick < shading->wetting.tick + shading->wetting.ticks) {
        laps_a_tick = fmax(laps_a_tick, WETTING_LAPS / shading->wetting.ticks);
    }
    return clamp(laps_a_tick * tick_rate, SLOWEST, FASTEST);
}

struct relighting shown_look_advance(struct shown_look *shown, const struct shading *shading, double tick,
                                     double tick_rate) {
    bool is_changing = shading_is_changing(shading, shown->tick);
    if (is_changing) {
        shown->pace = find_pace(shading, shown->tick, tick_rate);
    }
    // A pond at rest may not have been drawn for long before the change began.
    double since = fmax(shown->tick, fmax(shading->transition.tick, shading->wetting.tick));
    struct relighting relighting = {is_changing && !shown->has_jumped,
                                    shown->pace * fabs(tick - since) / tick_rate};
    shown->shading = shading_at(shading, tick);
    shown->tick = tick;
    shown->has_jumped = false;
    return relighting;
}
