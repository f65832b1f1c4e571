#include "protocol/scene/touch_size.h"

#include "protocol/scene/measure.h"

#define PERSON_RADIUS 0.05 // metres, at the least

double touch_size_radius(const struct settings *settings, double area) {
    return sqrt(area * settings->size[0] * settings->size[1] / PI);
}

bool touch_size_is_person(const struct settings *settings, double area) {
    return settings->wading && touch_size_radius(settings, area) > PERSON_RADIUS * measure_stature(settings);
}

static void scale(struct command *command, const char *key, double factor) {
    if (!command_has(command, key)) {
        const struct field *field = fields_find(op_specs[command->op].fields, key);
        field_put(field, &command->as, 0, field->initial[0] * factor);
    }
}

struct command touch_size_apply(const struct settings *settings, const struct command *command) {
    struct command sized = *command;
    if (command->op == OP_DROP || command->op == OP_TOUCH || command->op == OP_STROKE) {
        double garden = settings->garden_scale > 0 ? settings->garden_scale : 1;
        scale(&sized, "radius", settings->touch_size * garden);
        scale(&sized, "depth", settings->touch_strength * garden);
    }
    if (command->op == OP_TOUCH && command_has(command, "area") && !command_has(command, "body") &&
        touch_size_is_person(settings, command->as.touch.area)) {
        command_give_body(&sized, TOUCH_PERSON);
    }
    return sized;
}
