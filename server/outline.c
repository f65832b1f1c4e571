#include "server/outline.h"

#include "common/maths.h"

// Cells. Ripples would slip between the corners of a thinner wall, or miss a smaller post.
#define LEAST_HALF_WIDTH 0.75

static bool simple_row(const struct obstacle *obstacle, const struct layer_shape *grid, double y,
                       float *inside) {
    bool circle = obstacle->shape == SHAPE_CIRCLE;
    double half_x = fmax((circle ? obstacle->radius : obstacle->width / 2) / grid->cell, LEAST_HALF_WIDTH);
    double half_y = fmax(obstacle->height / 2 / grid->cell, LEAST_HALF_WIDTH);
    double cosine = cos(radians(obstacle->angle));
    double sine = sin(radians(obstacle->angle));
    double dy = y - obstacle->y * grid->rows;
    if (!obstacle->invert &&
        fabs(dy) > (circle ? half_x : fabs(sine) * half_x + fabs(cosine) * half_y) + OUTLINE_REACH) {
        return false;
    }
    for (int x = 0; x < grid->columns; x++) {
        double dx = x + 0.5 - obstacle->x * grid->columns;
        inside[x] = (float)(circle ? half_x - sqrt(dx * dx + dy * dy)
                                   : fmin(half_x - fabs(dx * cosine + dy * sine),
                                          half_y - fabs(dy * cosine - dx * sine)));
    }
    return true;
}

// Lowers `distance` to that from the side a-b, in the cells of the row that it can reach.
static void near_side(const double a[2], const double b[2], double y, int columns, float *distance) {
    double dx = b[0] - a[0];
    double dy = b[1] - a[1];
    if (y < fmin(a[1], b[1]) - OUTLINE_REACH || y > fmax(a[1], b[1]) + OUTLINE_REACH) {
        return;
    }
    double x0 = a[0] + dx * (dy != 0 ? clamp((y - OUTLINE_REACH - a[1]) / dy, 0, 1) : 0);
    double x1 = a[0] + dx * (dy != 0 ? clamp((y + OUTLINE_REACH - a[1]) / dy, 0, 1) : 1);
    int end = (int)clamp(fmax(x0, x1) + OUTLINE_REACH + 1, 0, columns);
    for (int x = (int)clamp(fmin(x0, x1) - OUTLINE_REACH, 0, columns); x < end; x++) {
        double px = x + 0.5 - a[0];
        double py = y - a[1];
        double along = clamp((px * dx + py * dy) / fmax(dx * dx + dy * dy, 1e-18), 0, 1);
        distance[x] = fminf(distance[x], (float)hypot(px - along * dx, py - along * dy));
    }
}

static void polygon_row(const struct blob *points, const struct layer_shape *grid, double y, float *inside) {
    bool crossed[LAYER_MAX_SIDE + 1] = {0}; // an odd number of times, just before this cell
    for (int x = 0; x < grid->columns; x++) {
        inside[x] = OUTLINE_REACH;
    }
    for (int i = 0, count = blob_point_count(points); i < count; i++) {
        const double *from = blob_point(points, i);
        const double *to = blob_point(points, (i + 1) % count);
        const double a[2] = {from[0] * grid->columns, from[1] * grid->rows};
        const double b[2] = {to[0] * grid->columns, to[1] * grid->rows};
        near_side(a, b, y, grid->columns, inside);
        if ((a[1] > y) != (b[1] > y)) {
            crossed[(int)clamp(a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]) + 0.5, 0, grid->columns)] ^=
                true;
        }
    }
    bool within = false;
    for (int x = 0; x < grid->columns; x++) {
        within ^= crossed[x];
        inside[x] = within ? inside[x] : -inside[x];
    }
}

// Bilinear, from 0 to 255. `u` and `v` run from 0 to 1.
static double grey_at(const struct blob *picture, double u, double v) {
    double x = clamp(u * picture->width - 0.5, 0, picture->width - 1);
    double y = clamp(v * picture->height - 0.5, 0, picture->height - 1);
    const uint8_t *top = picture->grey + (int)y * picture->width + (int)x;
    const uint8_t *bottom = (int)y + 1 < picture->height ? top + picture->width : top;
    int right = (int)x + 1 < picture->width;
    x -= (int)x;
    y -= (int)y;
    return (1 - y) * (top[0] + x * (top[right] - top[0])) + y * (bottom[0] + x * (bottom[right] - bottom[0]));
}

// Averaging over a little more than a cell leaves a smooth field, whose middle level is the shore.
static void mask_row(const struct blob *picture, const struct layer_shape *grid, double y, float *inside) {
    enum {
        TAPS = 3
    };
    for (int x = 0; x < grid->columns; x++) {
        double sum = 0;
        for (int j = -1; j <= 1; j++) {
            for (int i = -1; i <= 1; i++) {
                sum += grey_at(picture, (x + 0.5 + 0.6 * i) / grid->columns, (y + 0.6 * j) / grid->rows);
            }
        }
        inside[x] = OUTLINE_MASK_RANGE * (float)(0.5 - sum / (255 * TAPS * TAPS));
    }
}

bool outline_row(const struct obstacle *obstacle, const struct layer_shape *grid, int y, float *inside) {
    if (obstacle->shape == SHAPE_POLYGON) {
        polygon_row(obstacle->points, grid, y + 0.5, inside);
    } else if (obstacle->shape == SHAPE_MASK) {
        mask_row(obstacle->picture, grid, y + 0.5, inside);
    } else if (!simple_row(obstacle, grid, y + 0.5, inside)) {
        return false;
    }
    for (int x = 0; obstacle->invert && x < grid->columns; x++) {
        inside[x] = -inside[x];
    }
    return true;
}
