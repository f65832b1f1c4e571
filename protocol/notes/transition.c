#include "protocol/notes/transition.h"

#include "common/maths.h"
#include "common/mem.h"

// The other keys change at once: they are choices, or they reshape the land or move the camera.
static const char *const gradual_keys[] = {"ambient", "sun_angle", "sun_colour", "reflection", "water_colour", "far_colour",
                                           "clarity", "caustics", "ripple_gain", "bump", "breeze", "glow", "maples", "blossom"};

void transition_begin(struct transition *transition, const struct look *old, const struct look *look, double tick,
                      double ticks) {
    field_set changed = 0;
    for (int i = 0; i < COUNT_OF(gradual_keys); i++) {
        const struct field *field = fields_find(look_fields, gradual_keys[i]);
        if (!field_is_same(field, old, look)) {
            changed |= (field_set)1 << (field - look_fields);
        }
    }
    if (changed && ticks > 0) {
        *transition = (struct transition){transition_read(transition, old, tick), tick, ticks};
        transition->from.floor_picture = transition->from.sky_picture = NULL;
    } else {
        fields_merge(look_fields, changed, look, &transition->from);
    }
}

bool transition_is_running(const struct transition *transition, double tick) {
    return transition->ticks > 0 && tick < transition->tick + transition->ticks;
}

struct look transition_read(const struct transition *transition, const struct look *look, double tick) {
    struct look now = *look;
    if (!transition_is_running(transition, tick)) {
        return now;
    }
    double left = clamp(1 - (tick - transition->tick) / transition->ticks, 0, 1);
    for (int i = 0; i < COUNT_OF(gradual_keys); i++) {
        const struct field *field = fields_find(look_fields, gradual_keys[i]);
        for (int k = 0; k < field_width(field); k++) {
            double to = field_get(field, look, k);
            field_put(field, &now, k, to + left * (field_get(field, &transition->from, k) - to));
        }
    }
    // The sun goes the shorter way round.
    double turn = remainder(transition->from.sun_angle - look->sun_angle, 360);
    now.sun_angle = remainder(look->sun_angle + left * turn, 720);
    return now;
}
