// Places and directions on the pond: x runs right and y down, so angles turn from the right toward the
// bottom.
#pragma once

#include "common/maths.h"

struct vec {
    double x, y;
};

static inline struct vec vec_add(struct vec a, struct vec b) {
    return (struct vec){a.x + b.x, a.y + b.y};
}

static inline struct vec vec_sub(struct vec a, struct vec b) {
    return (struct vec){a.x - b.x, a.y - b.y};
}

static inline struct vec vec_scale(struct vec a, double factor) {
    return (struct vec){a.x * factor, a.y * factor};
}

// `from` plus `amount` times `way`.
static inline struct vec vec_along(struct vec from, struct vec way, double amount) {
    return vec_add(from, vec_scale(way, amount));
}

static inline double vec_dot(struct vec a, struct vec b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vec_cross(struct vec a, struct vec b) {
    return a.x * b.y - a.y * b.x;
}

static inline double vec_length(struct vec a) {
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(struct vec a, struct vec b) {
    return vec_length(vec_sub(a, b));
}

// Of zero, it is zero.
static inline struct vec vec_unit(struct vec a) {
    return vec_scale(a, 1 / fmax(vec_length(a), 1e-12));
}

static inline struct vec vec_limit(struct vec a, double longest) {
    double length = vec_length(a);
    return length > longest ? vec_scale(a, longest / length) : a;
}

static inline struct vec vec_at_angle(double angle) {
    return (struct vec){portable_cos(angle), portable_sin(angle)};
}

static inline double vec_angle(struct vec a) {
    return portable_atan2(a.y, a.x);
}

// The point between `from` and `to` that is nearest to `point`.
static inline struct vec vec_nearest_between(struct vec from, struct vec to, struct vec point) {
    struct vec way = vec_sub(to, from);
    return vec_along(from, way, clamp(vec_dot(vec_sub(point, from), way) / vec_dot(way, way), 0, 1));
}
