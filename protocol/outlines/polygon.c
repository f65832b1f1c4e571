#include "protocol/outlines/polygon.h"

#include <stdlib.h>

#include "common/mem.h"

// Of a distance in cells. A centre that is nearer a side than this is on it, and so outside.
#define LEAST_SQUARE 1e-10F

enum {
    RUN = 4 // cells that are measured together, in one SIMD register
};

// In cells.
struct segment {
    double x, y, end_x, end_y;
};

// What is gathered for the cells of a box, row by row.
struct canvas {
    struct box box;
    int stride; // leaves room for a run that starts at the last cell
    double reach;
    float *squares;   // of the distance to the nearest side
    uint8_t *crossed; // whether sides cross the row an odd number of times just before this cell
};

// Where a cell's centre is, as seen from a side: beside its line, before its start, and after its end.
struct offsets {
    float beside, before, after;
};

// Each cell to the right is `unit` further along the side's direction.
static void measure_cells(struct offsets first, const float unit[2], int count, float *restrict squares) {
    static const float lanes[RUN] = {0, 1, 2, 3};
    for (int start = 0; start < count; start += RUN) {
#pragma GCC unroll 1
        for (int lane = 0; lane < RUN; lane++) {
            float steps = (float)start + lanes[lane];
            float beside = first.beside + steps * unit[1];
            float before = first.before - steps * unit[0];
            float after = first.after + steps * unit[0];
            float beyond = before > after ? before : after;
            beyond = beyond > 0 ? beyond : 0;
            float square = beside * beside + beyond * beyond;
            squares[start + lane] = square < squares[start + lane] ? square : squares[start + lane];
        }
    }
}

// Lowers the squares of the cells that the side can reach.
static void measure_side(const struct segment *side, const struct canvas *canvas) {
    struct box box = canvas->box;
    double reach = canvas->reach;
    double dx = side->end_x - side->x;
    double dy = side->end_y - side->y;
    double length = sqrt(dx * dx + dy * dy);
    double unit_x = length > 0 ? dx / length : 1;
    double unit_y = length > 0 ? dy / length : 0;
    const float unit[2] = {(float)unit_x, (float)unit_y};
    double slope = dy != 0 ? dx / dy : 0;
    double half_span = dy != 0 ? reach / fabs(unit_y) : INFINITY; // of the reach, along a row
    double least_x = clamp((dx > 0 ? side->x : side->end_x) - reach, box.left, box.right);
    double most_x = clamp((dx > 0 ? side->end_x : side->x) + reach + 1, box.left, box.right);
    int top = (int)clamp((dy > 0 ? side->y : side->end_y) - reach, box.top, box.bottom);
    int bottom = (int)clamp((dy > 0 ? side->end_y : side->y) + reach + 1, box.top, box.bottom);
    for (int y = top; y < bottom; y++) {
        double py = y + 0.5 - side->y;
        double middle = side->x + py * slope + 0.5;
        int first = (int)clamp(middle - half_span, least_x, most_x);
        int end = (int)clamp(middle + half_span, least_x, most_x);
        double px = first + 0.5 - side->x;
        double along = px * unit_x + py * unit_y;
        struct offsets offsets = {(float)(px * unit_y - py * unit_x), (float)-along, (float)(along - length)};
        measure_cells(offsets, unit, end - first,
                      canvas->squares + (y - box.top) * canvas->stride + first - box.left);
    }
}

static void cross_rows(const struct segment *side, const struct canvas *canvas) {
    struct box box = canvas->box;
    double dx = side->end_x - side->x;
    double dy = side->end_y - side->y;
    int top = (int)ceil(clamp((dy > 0 ? side->y : side->end_y) - 0.5, box.top, box.bottom));
    int bottom = (int)ceil(clamp((dy > 0 ? side->end_y : side->y) - 0.5, box.top, box.bottom));
    for (int y = top; y < bottom; y++) {
        int column = (int)clamp(side->x + dx * (y + 0.5 - side->y) / dy + 0.5, box.left, box.right);
        canvas->crossed[(y - box.top) * canvas->stride + column - box.left] ^= 1;
    }
}

static void finish_row(const float *squares, uint8_t *crossed, int width, float *restrict inside) {
    uint8_t within = 0;
    for (int x = 0; x < width; x++) {
        within ^= crossed[x];
        crossed[x] = within;
    }
    for (int x = 0; x < width; x++) {
        float distance = sqrtf(squares[x] < LEAST_SQUARE ? 0 : squares[x]);
        inside[x] = distance * (float)(2 * crossed[x] - 1);
    }
}

void polygon_measure(const struct blob *points, const struct layer_shape *grid, struct box box, float reach,
                     float *inside) {
    int width = box.right - box.left;
    int rows = box.bottom - box.top;
    struct canvas canvas = {.box = box, .stride = width + RUN, .reach = reach};
    int cells = canvas.stride * rows;
    canvas.squares = mem_resize(NULL, cells * sizeof(float));
    canvas.crossed = mem_alloc(cells, 1);
    for (int i = 0; i < cells; i++) {
        canvas.squares[i] = reach * reach;
    }
    for (int i = 0, count = blob_point_count(points); i < count; i++) {
        const double *from = blob_point(points, i);
        const double *to = blob_point(points, i + 1 < count ? i + 1 : 0);
        struct segment side = {from[0] * grid->columns, from[1] * grid->rows, to[0] * grid->columns,
                               to[1] * grid->rows};
        bool is_above = side.y < box.top - canvas.reach && side.end_y < box.top - canvas.reach;
        bool is_below = side.y > box.bottom + canvas.reach && side.end_y > box.bottom + canvas.reach;
        if (!is_above && !is_below) {
            measure_side(&side, &canvas);
            cross_rows(&side, &canvas);
        }
    }
    for (int y = 0; y < rows; y++) {
        finish_row(canvas.squares + y * canvas.stride, canvas.crossed + y * canvas.stride, width,
                   inside + y * width);
    }
    free(canvas.squares);
    free(canvas.crossed);
}
