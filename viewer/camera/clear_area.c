#include "viewer/camera/clear_area.h"

#include <string.h>

#include "common/vec.h"

enum {
    CELLS = 48 // along each side
};

// In millimetres from the picture's top left.
static struct vec mask_point(const struct wall_screen *screen, int index, struct vec size) {
    const float *point = screen->mask + 2 * (index % screen->mask_points);
    return (struct vec){point[0] * size.x, point[1] * size.y};
}

static bool is_within_mask(const struct wall_screen *screen, struct vec size, struct vec at, double margin) {
    bool is_inside = false;
    for (int i = 0; i < screen->mask_points; i++) {
        struct vec from = mask_point(screen, i, size);
        struct vec edge = vec_along(mask_point(screen, i + 1, size), from, -1);
        struct vec way = vec_along(at, from, -1);
        double share = clamp(vec_dot(way, edge) / fmax(vec_dot(edge, edge), 1e-9), 0, 1);
        if (vec_distance(at, vec_along(from, edge, share)) < margin) {
            return false;
        }
        bool crosses = (way.y < 0) != (way.y < edge.y);
        is_inside ^= crosses && way.x < edge.x * way.y / edge.y;
    }
    return is_inside || !screen->mask_points;
}

static bool is_clear(const struct placement *placement, int column, int row) {
    const struct wall_screen *screen = placement->screen;
    const struct vec size = {screen->box[2] - screen->box[0], screen->box[3] - screen->box[1]};
    const struct vec at = {(column + 0.5) / CELLS * size.x, (row + 0.5) / CELLS * size.y};
    for (const struct wall_screen *other = placement->wall->screens;
         other < placement->wall->screens + placement->wall->count; other++) {
        if (wall_screens_overlap(screen, other) &&
            quad_box_holds(other->box, screen->box[0] + at.x, screen->box[1] + at.y)) {
            return false;
        }
    }
    return is_within_mask(screen, size, at, screen->mask_feather + 0.5 * fmin(size.x, size.y) / CELLS);
}

void clear_area_find(const struct placement *placement, double box[4]) {
    memcpy(box, (const double[]){0, 0, 1, 1}, 4 * sizeof *box);
    int heights[CELLS] = {0}; // of the clear cells in each column, upward from this row
    int largest = 0;
    for (int row = 0; placement->wall && row < CELLS; row++) {
        for (int right = 0; right < CELLS; right++) {
            heights[right] = is_clear(placement, right, row) ? heights[right] + 1 : 0;
            int height = CELLS;
            for (int left = right; left >= 0; left--) {
                height = min_int(height, heights[left]);
                if (height * (right + 1 - left) > largest) {
                    largest = height * (right + 1 - left);
                    box[0] = (double)left / CELLS;
                    box[1] = (double)(row + 1 - height) / CELLS;
                    box[2] = (double)(right + 1) / CELLS;
                    box[3] = (double)(row + 1) / CELLS;
                }
            }
        }
    }
}
