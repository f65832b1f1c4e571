#include "protocol/scene/touch_size.h"

static void scale(struct command *command, const char *key, double factor) {
    if (!command_has(command, key)) {
        const struct field *field = fields_find(op_specs[command->op].fields, key);
        field_put(field, &command->as, 0, field->initial[0] * factor);
    }
}

struct command touch_size_apply(const struct settings *settings, const struct command *command) {
    struct command sized = *command;
    if (command->op == OP_DROP || command->op == OP_TOUCH || command->op == OP_STROKE) {
        scale(&sized, "radius", settings->touch_size);
        scale(&sized, "depth", settings->touch_strength);
    }
    return sized;
}
