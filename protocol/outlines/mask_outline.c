#include "protocol/outlines/mask_outline.h"

#include "protocol/outlines/outline.h"
#include "protocol/outlines/thin_walls.h"
#include "protocol/pictures/picture.h"

#define TAP_SPACING 0.6 // cells

// Bilinear, from 0 to 255. `u` and `v` run from 0 to 1, and beyond that the picture's edge goes on.
static double grey_at(const struct greys *greys, double u, double v) {
    double x = clamp(u * greys->width - 0.5, 0, greys->width - 1);
    double y = clamp(v * greys->height - 0.5, 0, greys->height - 1);
    const uint8_t *top = mask_row(greys, (int)y) + (int)x;
    const uint8_t *bottom = (int)y + 1 < greys->height ? top + greys->width : top;
    int right = (int)x + 1 < greys->width;
    x -= (int)x;
    y -= (int)y;
    return (1 - y) * (top[0] + x * (top[right] - top[0])) + y * (bottom[0] + x * (bottom[right] - bottom[0]));
}

// Averaging over a little more than a cell leaves a smooth field, whose middle level is the shore.
static double mean_grey(const struct greys *greys, double u, double v, const double per_cell[2]) {
    int x = (int)clamp(u * greys->width, 0, greys->width - 1);
    int y = (int)clamp(v * greys->height, 0, greys->height - 1);
    bool is_near = per_cell[0] * greys->width < MASK_BLOCK && per_cell[1] * greys->height < MASK_BLOCK;
    if (is_near && mask_is_flat(greys, x, y)) {
        return mask_row(greys, y)[x];
    }
    double sum = 0;
    for (int j = -1; j <= 1; j++) {
        for (int i = -1; i <= 1; i++) {
            sum += grey_at(greys, u + TAP_SPACING * i * per_cell[0], v + TAP_SPACING * j * per_cell[1]);
        }
    }
    return sum / (3 * 3);
}

static float measure_cell(const struct greys *greys, const struct figure *figure, double x, double y) {
    double along = (x - figure->x) * figure->cosine + (y - figure->y) * figure->sine;
    double across = (y - figure->y) * figure->cosine - (x - figure->x) * figure->sine;
    // Beyond the picture all is white. A centre half a cell within it is wholly the picture's.
    double most = clamp(figure->half_width - fabs(along), -0.5, 0.5);
    most = clamp(figure->half_height - fabs(across), -0.5, most);
    const double per_cell[2] = {0.5 / figure->half_width, 0.5 / figure->half_height};
    double grey = mean_grey(greys, 0.5 + along * per_cell[0], 0.5 + across * per_cell[1], per_cell);
    return (float)(MASK_RANGE * clamp(0.5 - grey / 255, -0.5, most));
}

// To the last bit as the first release had it, since a cell whose centre is on an edge could go either way.
static float measure_stretched(const struct greys *greys, const struct layer_shape *grid, double x,
                               double y) {
    double sum = 0;
    for (int j = -1; j <= 1; j++) {
        for (int i = -1; i <= 1; i++) {
            sum += grey_at(greys, (x + TAP_SPACING * i) / grid->columns, (y + TAP_SPACING * j) / grid->rows);
        }
    }
    return MASK_RANGE * (float)(0.5 - sum / (255 * 3 * 3));
}

int mask_outline_measure(const struct obstacle *obstacle, const struct layer_shape *grid, struct box box,
                         float *inside) {
    const struct figure figure = outline_figure(obstacle, grid);
    const struct mask *mask = &picture_of(obstacle->picture)->mask;
    const bool is_plain = obstacle->cut == CUT_PLAIN;
    const bool is_solid = obstacle->speed_factor == 0;
    const struct greys *greys = is_solid ? &mask->solid : &mask->shallows;
    if (is_plain) {
        greys = &mask->plain;
    }
    float *cell = inside;
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            float dark = is_plain && obstacle->is_stretched ? measure_stretched(greys, grid, x + 0.5, y + 0.5)
                                                            : measure_cell(greys, &figure, x + 0.5, y + 0.5);
            *cell++ = obstacle->invert ? -dark : dark;
        }
    }
    return is_solid && !is_plain ? thin_walls_add(obstacle, &figure, box, inside) : 0;
}

bool mask_outline_warn(int pieces, struct error *warning) {
    if (pieces > 1) {
        error_format(warning, ERROR_NONE,
                     "the mask's thin lines are walls, and cut the water into %d pieces: if they are only "
                     "tiles, guides or lettering, set \"cut\" to \"plain\"",
                     pieces);
    }
    return pieces > 1;
}
