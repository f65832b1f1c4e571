#include "protocol/command.h"

#include "protocol/frame.h"
#include "protocol/layer.h"

#define CHOICES(...)                                                                                         \
    .choices = (const char *const[]) {                                                                       \
        __VA_ARGS__, NULL                                                                                    \
    }
#define RADIUS .min = 0.001, .max = 100, .unit = "m"
#define DEPTH .min = -1, .max = 1, .unit = "m"

static const struct field no_fields[] = {{0}};

static const struct field drop_fields[] = {
    {FIELD(drop, x, NUMBER), .max = 1, .required = true, .help = "From the left"},
    {FIELD(drop, y, NUMBER), .max = 1, .required = true, .help = "From the top"},
    {FIELD(drop, radius, NUMBER), RADIUS, .initial = {0.04}, .help = "Of the dent"},
    {FIELD(drop, depth, NUMBER), DEPTH, .initial = {0.01},
     .help = "At its centre; negative raises the water"},
    {0},
};

static const struct field touch_fields[] = {
    {FIELD(touch, id, INTEGER), .min = INT32_MIN, .max = INT32_MAX,
     .help = "Which of this connection's fingers"},
    {FIELD(touch, phase, CHOICE), CHOICES("down", "move", "up"), .required = true,
     .help = "What the finger does"},
    {FIELD(touch, x, NUMBER), .max = 1, .help = "From the left; only \"up\" may leave it out"},
    {FIELD(touch, y, NUMBER), .max = 1, .help = "From the top; only \"up\" may leave it out"},
    {FIELD(touch, radius, NUMBER), RADIUS, .initial = {0.04},
     .help = "Of the finger; kept until given again"},
    {FIELD(touch, depth, NUMBER), DEPTH, .initial = {0.006}, .help = "Of its furrow; kept until given again"},
    {0},
};

static const struct field remove_fields[] = {
    {FIELD(removal, name, NAME), .required = true, .help = "What to remove"},
    {0},
};

static const struct field set_fields[] = {
    {FIELD(settings, size, PAIR), .min = 0.05, .max = 2000, .initial = {4, 2.25}, .unit = "m",
     .help = "Width and height of the pond"},
    {FIELD(settings, grid, PAIR), .min = 8, .max = LAYER_MAX_SIDE, .whole = true, .initial = {768, 432},
     .help = "Columns and rows of square cells"},
    {FIELD(settings, speed, NUMBER), .min = 0.01, .max = 50, .initial = {0.4}, .unit = "m/s",
     .help = "Of ripples"},
    {FIELD(settings, damping, NUMBER), .max = 20, .initial = {0.2}, .unit = "per second",
     .help = "Ripples fade as exp(-damping x time)"},
    {FIELD(settings, tolerance, NUMBER), .min = 0.000002, .max = 0.01, .initial = {0.00002}, .unit = "m",
     .help = "How far a viewer's heights may be from the server's"},
    {0},
};

static const struct field step_fields[] = {
    {FIELD(step, ticks, INTEGER), .min = 1, .max = MAX_STEP_TICKS, .initial = {1},
     .help = "60 make a second"},
    {0},
};

static const struct field clear_fields[] = {
    {FIELD(clearing, what, CHOICE), CHOICES("ripples", "scene"),
     .help = "\"scene\" also resets all but the size and grid"},
    {0},
};

static const struct field subscribe_fields[] = {
    {FIELD(subscription, frames, BOOL), .initial = {true}, .help = "false stops the stream"},
    {FIELD(subscription, format, INTEGER), .min = 1, .max = FRAME_VERSION, .initial = {1},
     .help = "The frame format that the client reads"},
    {0},
};

const struct op_spec op_specs[OP_COUNT] = {
    [OP_DROP] = {"drop", drop_fields, OP_DENTS, "Dent the water once"},
    [OP_TOUCH] = {"touch", touch_fields, OP_DENTS, "Put a finger in the water, move it, or lift it"},
    [OP_WAVE] = {"wave", wave_fields, OP_IN_SCENE, "Add or replace an endless sine wave"},
    [OP_REMOVE] = {"remove", remove_fields, OP_IN_SCENE, "Take something out of the scene"},
    [OP_SET] = {"set", set_fields, OP_IN_SCENE | OP_PARTIAL, "Change the water"},
    [OP_LOOK] = {"look", look_fields, OP_IN_SCENE | OP_PARTIAL, "Change how every viewer draws the pond"},
    [OP_PAUSE] = {"pause", no_fields, 0, "Stop time"},
    [OP_RESUME] = {"resume", no_fields, 0, "Start time again"},
    [OP_STEP] = {"step", step_fields, 0, "Advance a paused pond, and reply when that is done"},
    [OP_CLEAR] = {"clear", clear_fields, OP_IN_SCENE, "Flatten the ripples"},
    [OP_SUBSCRIBE] = {"subscribe", subscribe_fields, OP_READ_ONLY,
                      "Start the stream on this WebSocket, or ask for a new keyframe"},
    [OP_STATUS] = {"status", no_fields, OP_READ_ONLY, "Report on the server"},
};

struct command command_make(enum op op) {
    struct command command = {.op = op};
    fields_reset(op_specs[op].fields, &command.as);
    return command;
}

bool command_has(const struct command *command, const char *field) {
    return fields_has(op_specs[command->op].fields, command->given, field);
}

void command_give(struct command *command, const char *field) {
    const struct field *table = op_specs[command->op].fields;
    command->given |= (field_set)1 << (fields_find(table, field) - table);
}
