#include "server/terrain/mask_outline.h"

#include "protocol/pictures/mask.h"
#include "protocol/pictures/thin_lines.h"

// Cells.
#define TAP_SPACING 0.6
#define THIN_RUN 2.6 // along a row or a column of the picture; a slanting wall that holds by itself has more
#define WALL_HALF_WIDTH 0.9 // that a thinner line is given
#define WALL_REACH (WALL_HALF_WIDTH + 0.5 * MASK_RANGE)
#define OVERSHOOT 0.7 // the most that a piece of it reaches beyond its end, to meet a line that it joins

// Bilinear, from 0 to 255. `u` and `v` run from 0 to 1, and beyond that the picture's edge goes on.
static double grey_at(const struct blob *greys, double u, double v) {
    double x = clamp(u * greys->width - 0.5, 0, greys->width - 1);
    double y = clamp(v * greys->height - 0.5, 0, greys->height - 1);
    const uint8_t *top = (const uint8_t *)greys->data + (int)y * greys->width + (int)x;
    const uint8_t *bottom = (int)y + 1 < greys->height ? top + greys->width : top;
    int right = (int)x + 1 < greys->width;
    x -= (int)x;
    y -= (int)y;
    return (1 - y) * (top[0] + x * (top[right] - top[0])) + y * (bottom[0] + x * (bottom[right] - bottom[0]));
}

// Averaging over a little more than a cell leaves a smooth field, whose middle level is the shore.
static double mean_grey(const struct blob *greys, double u, double v, const double per_cell[2]) {
    int x = (int)clamp(u * greys->width, 0, greys->width - 1);
    int y = (int)clamp(v * greys->height, 0, greys->height - 1);
    bool is_near = per_cell[0] * greys->width < MASK_BLOCK && per_cell[1] * greys->height < MASK_BLOCK;
    if (is_near && mask_is_flat(greys, x, y)) {
        return ((const uint8_t *)greys->data)[y * greys->width + x];
    }
    double sum = 0;
    for (int j = -1; j <= 1; j++) {
        for (int i = -1; i <= 1; i++) {
            sum += grey_at(greys, u + TAP_SPACING * i * per_cell[0], v + TAP_SPACING * j * per_cell[1]);
        }
    }
    return sum / (3 * 3);
}

static float measure_cell(const struct blob *greys, const struct figure *figure, double x, double y) {
    double along = (x - figure->x) * figure->cosine + (y - figure->y) * figure->sine;
    double across = (y - figure->y) * figure->cosine - (x - figure->x) * figure->sine;
    // Beyond the picture all is white. A centre half a cell within it is wholly the picture's.
    double most = clamp(figure->half_width - fabs(along), -0.5, 0.5);
    most = clamp(figure->half_height - fabs(across), -0.5, most);
    const double per_cell[2] = {0.5 / figure->half_width, 0.5 / figure->half_height};
    double grey = mean_grey(greys, 0.5 + along * per_cell[0], 0.5 + across * per_cell[1], per_cell);
    return (float)(MASK_RANGE * clamp(0.5 - grey / 255, -0.5, most));
}

static void place(const struct figure *figure, const float on_picture[2], double on_grid[2]) {
    double along = (2 * on_picture[0] - 1) * figure->half_width;
    double across = (2 * on_picture[1] - 1) * figure->half_height;
    on_grid[0] = figure->x + along * figure->cosine - across * figure->sine;
    on_grid[1] = figure->y + along * figure->sine + across * figure->cosine;
}

static void draw_wall(const double from[2], const double to[2], struct box box, float *inside) {
    const double middle[2] = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
    const double length = hypot(to[0] - from[0], to[1] - from[1]) + 1e-9;
    const double share_to_end = 0.5 + fmin(0.5, OVERSHOOT / length);
    const double half[2] = {share_to_end * (to[0] - from[0]), share_to_end * (to[1] - from[1])};
    const double reach = WALL_REACH;
    const int top = (int)clamp(middle[1] - fabs(half[1]) - reach, box.top, box.bottom);
    const int bottom = (int)clamp(middle[1] + fabs(half[1]) + reach + 1, box.top, box.bottom);
    const int left = (int)clamp(middle[0] - fabs(half[0]) - reach, box.left, box.right);
    const int right = (int)clamp(middle[0] + fabs(half[0]) + reach + 1, box.left, box.right);
    const double per_square = 1 / (half[0] * half[0] + half[1] * half[1] + 1e-12);
    for (int y = top; y < bottom; y++) {
        float *cell = inside + (y - box.top) * (box.right - box.left) + left - box.left;
        for (int x = left; x < right; x++, cell++) {
            double dx = x + 0.5 - middle[0];
            double dy = y + 0.5 - middle[1];
            double share = clamp((dx * half[0] + dy * half[1]) * per_square, -1, 1);
            dx -= share * half[0];
            dy -= share * half[1];
            float depth = (float)(WALL_HALF_WIDTH - sqrt(dx * dx + dy * dy));
            *cell = depth > *cell ? depth : *cell;
        }
    }
}

static void draw_thin_lines(const struct blob *lines, const struct figure *figure, struct box box,
                            float *inside) {
    const struct line_piece *pieces = lines->data;
    for (size_t i = 0; i < lines->size / sizeof *pieces; i++) {
        double run = 2 * (pieces[i].width[0] * figure->half_width + pieces[i].width[1] * figure->half_height);
        if (run < THIN_RUN) {
            double from[2];
            double to[2];
            place(figure, pieces[i].from, from);
            place(figure, pieces[i].to, to);
            double reach = fabs(to[1] - from[1]) + OVERSHOOT + WALL_REACH;
            if (from[1] + reach >= box.top && from[1] - reach <= box.bottom) {
                draw_wall(from, to, box, inside);
            }
        }
    }
}

void mask_outline_measure(const struct obstacle *obstacle, const struct figure *figure, struct box box,
                          float *inside) {
    const struct mask *mask = &obstacle->picture->mask;
    bool is_solid = obstacle->speed_factor == 0;
    float *cell = inside;
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            float dark = measure_cell(is_solid ? mask->solid : mask->shallows, figure, x + 0.5, y + 0.5);
            *cell++ = obstacle->invert ? -dark : dark;
        }
    }
    if (is_solid) {
        draw_thin_lines(obstacle->invert ? mask->light_lines : mask->dark_lines, figure, box, inside);
    }
}
