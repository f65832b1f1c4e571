#include "server/terrain/patch.h"

#include "protocol/outlines/figure.h"
#include "protocol/stream/stream.h"

static void lay_solid(const float *inside, int count, uint8_t *restrict shore, uint8_t *restrict medium) {
    for (int i = 0; i < count; i++) {
        uint8_t level = (uint8_t)clampf(SHORE_LEVEL + 0.5F + SHORE_STEPS_PER_CELL * inside[i], 0, UINT8_MAX);
        shore[i] = level > shore[i] ? level : shore[i];
        medium[i] = inside[i] > 0 ? MEDIUM_SOLID : medium[i];
    }
}

static void lay_shallows(const struct obstacle *obstacle, const float *inside, int count,
                         uint8_t *restrict medium) {
    // A shape's edge is a cell wide. A mask's greys span the whole range.
    float edge = obstacle->shape == SHAPE_MASK ? MASK_RANGE : 1;
    double slowing = 1 - obstacle->speed_factor;
    for (int i = 0; i < count; i++) {
        double cover = clamp(0.5 + inside[i] / edge, 0, 1);
        int speed = max_int(1, (int)(MEDIUM_OPEN * (1 - cover * slowing) + 0.5));
        medium[i] = (uint8_t)min_int(medium[i], speed);
    }
}

static int index_of(const struct patch *patch, int x, int y) {
    return (y - patch->box.top) * (patch->box.right - patch->box.left) + x - patch->box.left;
}

void patch_add_outline(struct patch *patch, const struct obstacle *obstacle, struct box part,
                       const float *inside) {
    const int width = part.right - part.left;
    for (int y = part.top; y < part.bottom; y++, inside += width) {
        int first = index_of(patch, part.left, y);
        if (obstacle->speed_factor == 0) {
            lay_solid(inside, width, patch->shore + first, patch->medium + first);
        } else {
            lay_shallows(obstacle, inside, width, patch->medium + first);
        }
    }
}

static void lower(uint8_t *restrict to, const uint8_t *restrict from, int count) {
    for (int i = 0; i < count; i++) {
        to[i] = from[i] < to[i] ? from[i] : to[i];
    }
}

static void heighten(uint8_t *restrict to, const uint8_t *restrict from, int count) {
    for (int i = 0; i < count; i++) {
        to[i] = from[i] > to[i] ? from[i] : to[i];
    }
}

void patch_add(struct patch *patch, const struct patch *part) {
    const int width = part->box.right - part->box.left;
    for (int y = part->box.top; y < part->box.bottom; y++) {
        int to = index_of(patch, part->box.left, y);
        int from = index_of(part, part->box.left, y);
        lower(patch->medium + to, part->medium + from, width);
        if (part->shore) {
            heighten(patch->shore + to, part->shore + from, width);
        }
    }
}
