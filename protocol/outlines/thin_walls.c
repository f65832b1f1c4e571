#include "protocol/outlines/thin_walls.h"

#include <stdlib.h>

#include "common/mem.h"
#include "protocol/outlines/gaps.h"
#include "protocol/outlines/water_pieces.h"
#include "protocol/pictures/picture.h"
#include "protocol/pictures/thin_lines.h"

// Cells.
#define THIN_RUN 2.6 // along a row or a column of the picture; a slanting wall that holds by itself has more
#define WALL_HALF_WIDTH 0.9 // that a thinner line is given
#define WALL_REACH (WALL_HALF_WIDTH + 0.5 * MASK_RANGE)
#define OVERSHOOT 0.7 // the most that a piece of it reaches beyond its end, to meet a line that it joins

struct walling {
    const struct obstacle *obstacle;
    const struct figure *figure;
    struct box box;
    int columns, rows;
    float *thick;   // as `inside`, with the walls
    uint8_t *cells; // enum gap_cell
};

static void place(const struct figure *figure, const float on_picture[2], double on_grid[2]) {
    double along = (2 * on_picture[0] - 1) * figure->half_width;
    double across = (2 * on_picture[1] - 1) * figure->half_height;
    on_grid[0] = figure->x + along * figure->cosine - across * figure->sine;
    on_grid[1] = figure->y + along * figure->sine + across * figure->cosine;
}

static int index_of(const struct walling *walling, int x, int y) {
    return (y - walling->box.top) * walling->columns + x - walling->box.left;
}

static void draw_wall(struct walling *walling, const double from[2], const double to[2]) {
    const struct box box = walling->box;
    const double middle[2] = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
    const double length = portable_hypot(to[0] - from[0], to[1] - from[1]) + 1e-9;
    const double share_to_end = 0.5 + fmin(0.5, OVERSHOOT / length);
    const double half[2] = {share_to_end * (to[0] - from[0]), share_to_end * (to[1] - from[1])};
    const double reach = WALL_REACH;
    const int top = (int)clamp(middle[1] - fabs(half[1]) - reach, box.top, box.bottom);
    const int bottom = (int)clamp(middle[1] + fabs(half[1]) + reach + 1, box.top, box.bottom);
    const int left = (int)clamp(middle[0] - fabs(half[0]) - reach, box.left, box.right);
    const int right = (int)clamp(middle[0] + fabs(half[0]) + reach + 1, box.left, box.right);
    const double per_square = 1 / (half[0] * half[0] + half[1] * half[1] + 1e-12);
    for (int y = top; y < bottom; y++) {
        float *cell = walling->thick + index_of(walling, left, y);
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

// Wherever the line passes between the centres of two neighbours, the nearer one is wall.
static void mark_crossings(struct walling *walling, const double from[2], const double to[2]) {
    const struct box box = walling->box;
    const int low[2] = {box.left, box.top};
    const int high[2] = {box.right, box.bottom};
    for (int axis = 0; axis < 2; axis++) {
        const int other = 1 - axis;
        const int first = (int)clamp(ceil(fmin(from[axis], to[axis]) - 0.5), low[axis], high[axis]);
        const int end = (int)clamp(floor(fmax(from[axis], to[axis]) + 0.5), low[axis], high[axis]);
        for (int i = first; i < end && from[axis] != to[axis]; i++) {
            double at =
                from[other] + (to[other] - from[other]) * (i + 0.5 - from[axis]) / (to[axis] - from[axis]);
            if (at >= low[other] && at < high[other]) {
                walling->cells[axis ? index_of(walling, (int)at, i) : index_of(walling, i, (int)at)] =
                    CELL_WALL;
            }
        }
    }
}

static const struct mask *mask_of(const struct walling *walling) {
    return &picture_of(walling->obstacle->picture)->mask;
}

// Returns whether there were any.
static bool draw_thin_lines(struct walling *walling) {
    const struct figure *figure = walling->figure;
    const struct mask *mask = mask_of(walling);
    const struct blob *lines = walling->obstacle->invert ? mask->light_lines : mask->dark_lines;
    const struct line_piece *pieces = lines ? lines->data : NULL;
    bool any = false;
    for (size_t i = 0; lines && i < lines->size / sizeof *pieces; i++) {
        double run = 2 * (pieces[i].width[0] * figure->half_width + pieces[i].width[1] * figure->half_height);
        if (run < THIN_RUN) {
            double from[2];
            double to[2];
            place(figure, pieces[i].from, from);
            place(figure, pieces[i].to, to);
            mark_crossings(walling, from, to);
            if (!pieces[i].is_faint) {
                draw_wall(walling, from, to);
            }
            any = true;
        }
    }
    return any;
}

// Whether the picture's own pixel at this place on the grid is land.
static bool has_ink(const struct walling *walling, double x, double y) {
    const struct figure *figure = walling->figure;
    double along = (x - figure->x) * figure->cosine + (y - figure->y) * figure->sine;
    double across = (y - figure->y) * figure->cosine - (x - figure->x) * figure->sine;
    return mask_is_dark(mask_of(walling), 0.5 + 0.5 * along / figure->half_width,
                        0.5 + 0.5 * across / figure->half_height) != walling->obstacle->invert;
}

static bool is_water(const struct walling *walling, int x, int y) {
    const struct box box = walling->box;
    return x >= box.left && x < box.right && y >= box.top && y < box.bottom &&
           walling->thick[index_of(walling, x, y)] <= 0;
}

// As mark_crossings, but by the pixels, which also know where lines meet.
static bool must_be_wall(const struct walling *walling, int column, int row) {
    static const int sides[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const struct mask *mask = mask_of(walling);
    const double pixels_per_cell = fmax(0.5 * mask->width / walling->figure->half_width,
                                        0.5 * mask->height / walling->figure->half_height);
    const int steps = (int)pixels_per_cell + 1; // of half a pixel at most, over half a cell
    const double x = column + 0.5;
    const double y = row + 0.5;
    bool found = has_ink(walling, x, y);
    for (int side = 0; side < COUNT_OF(sides) && !found; side++) {
        const int dx = sides[side][0];
        const int dy = sides[side][1];
        const bool is_alone = is_water(walling, column + dx, row + dy); // in stopping what lies between them
        if (!is_alone && has_ink(walling, x + dx, y + dy)) {
            continue; // that neighbour is the wall
        }
        for (int step = 1; step <= (is_alone ? 2 * steps : steps) && !found; step++) {
            double way = 0.5 * step / steps;
            found = has_ink(walling, x + way * dx, y + way * dy);
        }
    }
    return found;
}

static void sort_cells(struct walling *walling, const float *inside) {
    for (int y = walling->box.top; y < walling->box.bottom; y++) {
        for (int x = walling->box.left; x < walling->box.right; x++) {
            int i = index_of(walling, x, y);
            if (walling->thick[i] <= 0) {
                walling->cells[i] = CELL_WATER;
            } else if (inside[i] > 0) {
                walling->cells[i] = CELL_WALL;
            } else if (walling->cells[i] != CELL_WALL) {
                walling->cells[i] = must_be_wall(walling, x, y) ? CELL_WALL : CELL_MARGIN;
            }
        }
    }
}

int thin_walls_add(const struct obstacle *obstacle, const struct figure *figure, struct box box,
                   float *inside) {
    struct walling walling = {obstacle, figure, box, .columns = box.right - box.left,
                              .rows = box.bottom - box.top};
    const size_t count = (size_t)walling.columns * walling.rows;
    walling.thick = mem_copy(inside, count * sizeof *inside);
    walling.cells = mem_alloc(count, 1);
    int pieces = 0;
    if (draw_thin_lines(&walling)) {
        sort_cells(&walling, inside);
        gaps_fill_margins(walling.cells, walling.columns, walling.rows);
        uint8_t *was_water = mem_alloc(count, 1);
        uint8_t *stays_water = walling.cells;
        for (size_t i = 0; i < count; i++) {
            was_water[i] = inside[i] <= 0;
            inside[i] = walling.cells[i] == CELL_MARGIN ? inside[i] : walling.thick[i];
            stays_water[i] = inside[i] <= 0;
        }
        pieces = water_pieces_count(was_water, stays_water, walling.columns, walling.rows);
        free(was_water);
    }
    free(walling.thick);
    free(walling.cells);
    return pieces;
}
