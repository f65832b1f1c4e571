#include "protocol/outlines/outline.h"

#include "common/maths.h"
#include "protocol/outlines/polygon.h"

struct figure outline_figure(const struct obstacle *obstacle, const struct layer_shape *grid) {
    bool circle = obstacle->shape == SHAPE_CIRCLE;
    return (struct figure){
        .x = obstacle->x * grid->columns,
        .y = obstacle->y * grid->rows,
        .half_width = fmax((circle ? obstacle->radius : obstacle->width / 2) / grid->cell, LEAST_HALF_WIDTH),
        .half_height =
            fmax((circle ? obstacle->radius : obstacle->height / 2) / grid->cell, LEAST_HALF_WIDTH),
        .cosine = circle ? 1 : portable_cos(radians(obstacle->angle)),
        .sine = circle ? 0 : portable_sin(radians(obstacle->angle)),
    };
}

static void circle_row(const struct figure *circle, struct box box, double y, float *inside) {
    double dy = y - circle->y;
    for (int x = box.left; x < box.right; x++) {
        double dx = x + 0.5 - circle->x;
        *inside++ = (float)(circle->half_width - sqrt(dx * dx + dy * dy));
    }
}

static void rectangle_row(const struct figure *rectangle, struct box box, double y, float *inside) {
    double dy = y - rectangle->y;
    for (int x = box.left; x < box.right; x++) {
        double dx = x + 0.5 - rectangle->x;
        double along = rectangle->half_width - fabs(dx * rectangle->cosine + dy * rectangle->sine);
        double across = rectangle->half_height - fabs(dy * rectangle->cosine - dx * rectangle->sine);
        *inside++ = (float)(along < across ? along : across);
    }
}

struct box outline_box(const struct obstacle *obstacle, const struct layer_shape *grid) {
    if (obstacle->invert) {
        return (struct box){0, 0, grid->columns, grid->rows};
    }
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-INFINITY, -INFINITY};
    if (obstacle->shape == SHAPE_POLYGON) {
        const int cells[2] = {grid->columns, grid->rows};
        for (int i = 0; i < blob_point_count(obstacle->points); i++) {
            for (int axis = 0; axis < 2; axis++) {
                low[axis] = fmin(low[axis], blob_point(obstacle->points, i)[axis] * cells[axis]);
                high[axis] = fmax(high[axis], blob_point(obstacle->points, i)[axis] * cells[axis]);
            }
        }
    } else {
        struct figure figure = outline_figure(obstacle, grid);
        double wide = fabs(figure.cosine) * figure.half_width + fabs(figure.sine) * figure.half_height;
        double tall = fabs(figure.sine) * figure.half_width + fabs(figure.cosine) * figure.half_height;
        low[0] = figure.x - wide;
        low[1] = figure.y - tall;
        high[0] = figure.x + wide;
        high[1] = figure.y + tall;
    }
    const double margin = 1.5 * OUTLINE_REACH; // a turned rectangle's reach has square corners
    return (struct box){
        .left = (int)clamp(low[0] - margin, 0, grid->columns),
        .top = (int)clamp(low[1] - margin, 0, grid->rows),
        .right = (int)clamp(high[0] + margin + 1, 0, grid->columns),
        .bottom = (int)clamp(high[1] + margin + 1, 0, grid->rows),
    };
}

void outline_measure(const struct obstacle *obstacle, const struct layer_shape *grid, struct box box,
                     float *inside) {
    const struct figure figure = outline_figure(obstacle, grid);
    int width = box.right - box.left;
    if (obstacle->shape == SHAPE_POLYGON) {
        // Shallows have an edge of one cell, and no shore.
        polygon_measure(obstacle->points, grid, box, obstacle->speed_factor == 0 ? OUTLINE_REACH : 1, inside);
    } else {
        for (int y = box.top; y < box.bottom; y++) {
            float *row = inside + (y - box.top) * width;
            if (obstacle->shape == SHAPE_CIRCLE) {
                circle_row(&figure, box, y + 0.5, row);
            } else {
                rectangle_row(&figure, box, y + 0.5, row);
            }
        }
    }
    for (int i = 0; obstacle->invert && i < width * (box.bottom - box.top); i++) {
        inside[i] = -inside[i];
    }
}
