#include "viewer/render/fish_boxes.h"

#include "common/maths.h"
#include "common/mem.h"

enum {
    CELLS = 80 // along the picture's longer side
};

// Discs that hold a koi of shaders/fish/fish.vert, in its own lengths.
static const struct disc {
    double ahead; // of its centre, along its spine
    double radius;
    double swing; // what its full effort adds to that
} discs[] = {{0.17, 0.33, 0}, {-0.15, 0.23, 0.02}, {-0.47, 0.26, 0.16}};
#define CURVING 0.5 // how far the spine is to the side, for a bend of 1 and one length ahead

struct grid {
    int columns, rows;            // from the top
    bool marks[CELLS][CELLS + 1]; // the last column stays clear
};

static void mark_disc(struct grid *grid, const double centre[2], double radius_across, double radius_down) {
    int first_row = (int)clamp((centre[1] - radius_down) * grid->rows, 0, grid->rows);
    int end_row = (int)clamp(ceil((centre[1] + radius_down) * grid->rows), 0, grid->rows);
    for (int row = first_row; row < end_row; row++) {
        double nearest = clamp(centre[1], (double)row / grid->rows, (row + 1.0) / grid->rows);
        double down = (nearest - centre[1]) / radius_down;
        double half = radius_across * sqrt(fmax(1 - down * down, 0));
        int first = (int)clamp((centre[0] - half) * grid->columns, 0, grid->columns);
        int end = (int)clamp(ceil((centre[0] + half) * grid->columns), 0, grid->columns);
        for (int column = first; column < end; column++) {
            grid->marks[row][column] = true;
        }
    }
}

static void mark_fish(struct grid *grid, const struct frame_context *frame, const struct pose *fish,
                      double bending) {
    const double *window = frame->placement->window;
    const double part[2] = {window[2] - window[0], window[3] - window[1]};
    double half[2];
    camera_extent(frame->camera, frame->aspect, half);
    const struct vector forward = {cosf(fish->angle), sinf(fish->angle), 0};
    const struct vector sideways = {-forward.y, forward.x, 0};
    double bend = fish->fish.bend;
    double effort = fish->fish.effort;
    for (const struct disc *disc = discs; disc < discs + COUNT_OF(discs); disc++) {
        struct vector point =
            vector_plus((struct vector){fish->x, fish->y, 0}, fish->size * disc->ahead, forward);
        point = vector_plus(point, fish->size * CURVING * bend * disc->ahead * disc->ahead, sideways);
        double centre[2];
        camera_project(frame->camera, frame->aspect, point, centre);
        for (int axis = 0; axis < 2; axis++) {
            centre[axis] = (centre[axis] - window[axis]) / part[axis];
        }
        double radius = fish->size * (disc->radius + effort * disc->swing) + bending;
        mark_disc(grid, centre, radius / (2 * half[0] * part[0]), radius / (2 * half[1] * part[1]));
    }
}

static void add_runs(const struct grid *grid, int row, struct buffer *boxes) {
    for (int column = 0; column < grid->columns; column++) {
        int first = column;
        while (grid->marks[row][column]) {
            column++;
        }
        if (column > first) {
            struct fish_box box = {(float)first / (float)grid->columns,
                                   1 - (float)(row + 1) / (float)grid->rows,
                                   (float)column / (float)grid->columns, 1 - (float)row / (float)grid->rows};
            buffer_append(boxes, &box, sizeof box);
        }
    }
}

void fish_boxes_find(const struct frame_context *frame, double bending, struct buffer *boxes) {
    int longer = max_int(frame->width, frame->height);
    struct grid grid = {.columns = max_int(CELLS * frame->width / longer, 1),
                        .rows = max_int(CELLS * frame->height / longer, 1)};
    const struct buffer *list = &frame->poses->lists[POSES_FISH];
    const struct pose *fish = (const struct pose *)list->data;
    for (size_t i = 0; i < list->size / sizeof *fish; i++) {
        mark_fish(&grid, frame, &fish[i], bending);
    }
    boxes->size = 0;
    for (int row = 0; row < grid.rows; row++) {
        add_runs(&grid, row, boxes);
    }
}
