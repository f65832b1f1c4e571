#include "protocol/scene/obstacle.h"

#include "common/mem.h"

static const struct {
    const char *key;
    unsigned shapes; // that take it
} shape_keys[] = {
    {"points", 1 << SHAPE_POLYGON},
    {"picture", 1 << SHAPE_MASK},
    {"radius", 1 << SHAPE_CIRCLE},
    {"width", 1 << SHAPE_RECTANGLE},
    {"height", 1 << SHAPE_RECTANGLE},
    {"angle", 1 << SHAPE_RECTANGLE},
    {"x", 1 << SHAPE_CIRCLE | 1 << SHAPE_RECTANGLE},
    {"y", 1 << SHAPE_CIRCLE | 1 << SHAPE_RECTANGLE},
};

bool obstacle_settle_shape(struct command *command, struct error *error) {
    struct obstacle *obstacle = &command->as.obstacle;
    const char *const *names = fields_find(op_specs[OP_OBSTACLE].fields, "shape")->choices;
    for (int i = 0; i < COUNT_OF(shape_keys); i++) {
        if (!command_has(command, shape_keys[i].key)) {
            continue;
        }
        if (!command_has(command, "shape")) {
            obstacle->shape = __builtin_ctz(shape_keys[i].shapes);
            command_give(command, "shape");
        }
        if (!(shape_keys[i].shapes >> obstacle->shape & 1)) {
            return error_set(error, ERROR_UNKNOWN_KEY, "a %s has no \"%s\": that is for a %s",
                             names[obstacle->shape], shape_keys[i].key,
                             names[__builtin_ctz(shape_keys[i].shapes)]);
        }
    }
    if (obstacle->shape == SHAPE_POLYGON && (!obstacle->points || blob_point_count(obstacle->points) < 3)) {
        return error_set(error, ERROR_MISSING_KEY, "a polygon needs \"points\", at least 3 of them");
    }
    return obstacle->shape != SHAPE_MASK || obstacle->picture ||
           error_set(error, ERROR_MISSING_KEY, "a mask needs a \"picture\"");
}
