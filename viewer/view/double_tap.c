#include "viewer/view/double_tap.h"

#include <math.h>

#define WITHIN_SECONDS 0.4
#define WITHIN_WIDTHS 0.06
#define REST_SECONDS 1.5 // so that drumming on the screen is not one double tap after another

bool double_tap_land(struct double_tap *taps, int id, double x, double y, double now) {
    bool is_second = taps->was_tap && now < taps->landed + WITHIN_SECONDS && now >= taps->next_time &&
                     hypot(x - taps->x, y - taps->y) < WITHIN_WIDTHS;
    *taps = (struct double_tap){id, x, y, now, .next_time = is_second ? now + REST_SECONDS : taps->next_time};
    return is_second;
}

void double_tap_lift(struct double_tap *taps, int id) {
    taps->was_tap |= id == taps->id;
}
