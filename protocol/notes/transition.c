#include "protocol/notes/transition.h"

#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

#define UNSEEN 1e-6 // a difference that only rounding makes

// The other keys change at once: they are choices, or they reshape the land or move the camera.
static const char *const gradual_keys[] = {
    "ambient",  "sun_angle",   "sun_colour", "reflection", "water_colour", "far_colour", "clarity",
    "caustics", "ripple_gain", "bump",       "breeze",     "glow",         "maples",     "blossom"};

void transition_begin(struct transition *transition, const struct look *old, const struct look *look,
                      double tick, double ticks) {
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

struct shading shading_at(const struct shading *shading, double tick) {
    struct shading now = *shading;
    now.look = transition_read(&shading->transition, &shading->look, tick);
    now.wetness = fading_read(&shading->wetting, shading->wetness, tick);
    return now;
}

bool shading_is_changing(const struct shading *shading, double tick) {
    return transition_is_running(&shading->transition, tick) ||
           fading_read(&shading->wetting, shading->wetness, tick) != shading->wetness;
}

bool shading_jumps(const struct shading *old, const struct shading *shading, double tick) {
    // A viewer may be a little before the tick at which a gradual change begins.
    tick = fmax(tick, fmax(shading->transition.tick, shading->wetting.tick));
    struct shading before = shading_at(old, tick);
    struct shading after = shading_at(shading, tick);
    bool jumps = fabs(before.wetness - after.wetness) > UNSEEN || before.garden_scale != after.garden_scale;
    for (int slot = 0; slot < PICTURE_COUNT; slot++) { // one slide in place of another leaves all else alone
        jumps |= (before.picture_ids[slot] == 0) != (after.picture_ids[slot] == 0);
    }
    before.look.transition = after.look.transition;
    before.look.brightness = after.look.brightness;
    before.look.volume = after.look.volume;
    before.look.lapping = after.look.lapping;
    before.look.fade = after.look.fade;
    before.look.sun_angle =
        after.look.sun_angle + remainder(before.look.sun_angle - after.look.sun_angle, 360);
    for (const struct field *field = look_fields; field->name; field++) {
        for (int i = 0; i < field_width(field); i++) {
            jumps |= fabs(field_get(field, &before.look, i) - field_get(field, &after.look, i)) > UNSEEN;
        }
    }
    return jumps;
}
