#include "protocol/scene/obstacle.h"

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/pictures/picture.h"

static const struct {
    const char *key;
    unsigned shapes; // that take it
} shape_keys[] = {
    {"points", 1 << SHAPE_POLYGON | 1 << SHAPE_BANK},
    {"picture", 1 << SHAPE_MASK},
    {"cut", 1 << SHAPE_MASK},
    {"seed", 1 << SHAPE_STONE | 1 << SHAPE_BANK},
    {"radius", 1 << SHAPE_CIRCLE | 1 << SHAPE_STONE},
    {"width", 1 << SHAPE_RECTANGLE | 1 << SHAPE_MASK | 1 << SHAPE_BANK},
    {"height", 1 << SHAPE_RECTANGLE | 1 << SHAPE_MASK},
    {"angle", 1 << SHAPE_RECTANGLE | 1 << SHAPE_MASK | 1 << SHAPE_STONE},
    {"x", 1 << SHAPE_CIRCLE | 1 << SHAPE_RECTANGLE | 1 << SHAPE_MASK | 1 << SHAPE_STONE},
    {"y", 1 << SHAPE_CIRCLE | 1 << SHAPE_RECTANGLE | 1 << SHAPE_MASK | 1 << SHAPE_STONE},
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
    if (obstacle->points && blob_point_count(obstacle->points) < 3) {
        return error_set(error, ERROR_OUT_OF_RANGE, "a bank that has \"points\" needs at least 3 of them");
    }
    return obstacle->shape != SHAPE_MASK || obstacle->picture ||
           error_set(error, ERROR_MISSING_KEY, "a mask needs a \"picture\"");
}

static bool is_placed(const struct command *mask) {
    for (int i = 0; i < COUNT_OF(shape_keys); i++) {
        if ((shape_keys[i].shapes & 1 << SHAPE_RECTANGLE) && command_has(mask, shape_keys[i].key)) {
            return true;
        }
    }
    return false;
}

struct obstacle obstacle_with_size(const struct command *command, const struct settings *settings) {
    struct obstacle obstacle = command->as.obstacle;
    if (!obstacle.picture) {
        return obstacle;
    }
    bool has_width = command_has(command, "width");
    bool has_height = command_has(command, "height");
    if (!has_width) {
        obstacle.width = has_height ? INFINITY : settings->size[0];
    }
    if (!has_height) {
        obstacle.height = has_width ? INFINITY : settings->size[1];
    }
    obstacle.is_stretched = !is_placed(command);
    if (!obstacle.is_stretched) {
        const struct mask *mask = &picture_of(obstacle.picture)->mask;
        int columns = obstacle.cut == CUT_PLAIN ? mask->plain.width : mask->width;
        int rows = obstacle.cut == CUT_PLAIN ? mask->plain.height : mask->height;
        double pixel = fmin(obstacle.width / columns, obstacle.height / rows);
        obstacle.width = pixel * columns;
        obstacle.height = pixel * rows;
    }
    return obstacle;
}

// Whether the box round it lies beyond an edge.
static bool is_outside(const struct obstacle *mask, const struct settings *settings) {
    double cosine = fabs(portable_cos(radians(mask->angle)));
    double sine = fabs(portable_sin(radians(mask->angle)));
    return fabs(2 * mask->x - 1) >= 1 + (cosine * mask->width + sine * mask->height) / settings->size[0] ||
           fabs(2 * mask->y - 1) >= 1 + (sine * mask->width + cosine * mask->height) / settings->size[1];
}

const char *obstacle_warning(const struct command *command, const struct settings *settings) {
    if (command->op != OP_OBSTACLE || !command->as.obstacle.picture || command->merges) {
        return NULL;
    }
    const struct obstacle obstacle = obstacle_with_size(command, settings);
    const struct mask *mask = &picture_of(obstacle.picture)->mask;
    bool is_solid = obstacle.speed_factor == 0;
    bool has_ink = is_solid ? mask->has_dark : !mask->is_blank;
    bool has_paper = mask->has_light || is_placed(command);
    if (is_outside(&obstacle, settings)) {
        return obstacle.invert ? "the mask leaves no water, since it lies outside the pond"
                               : "the mask gives no obstacle, since it lies outside the pond";
    }
    if (obstacle.invert && is_solid && !has_ink) {
        return "the mask leaves no water: with \"invert\" the water must be darker than mid-grey, and "
               "nothing is";
    }
    if (is_solid && obstacle.cut == CUT_LINES && !(obstacle.invert ? mask->light_lines : mask->dark_lines)) {
        return "the mask has too much fine detail for its thin lines to become walls, so only its broad "
               "shapes "
               "count: erase hatching and textures, or set \"cut\" to \"plain\" if that is as you want it";
    }
    if (is_solid && has_ink && mask->is_mostly_pale) {
        return "most of what is drawn in the mask is paler than mid-grey, and only its small dark part "
               "counts: "
               "paint it all black";
    }
    if (obstacle.invert) {
        return has_paper || !is_solid
                   ? NULL
                   : "the mask gives no obstacle: it is all dark, and with \"invert\" that is water";
    }
    if (!has_ink) {
        return "the mask gives no obstacle, since nothing in it is darker than mid-grey: draw walls in black";
    }
    return has_paper || !is_solid
               ? NULL
               : "the mask leaves no water, since all of it is darker than mid-grey: draw the water in white";
}
