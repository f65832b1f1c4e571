#include "server/life/route.h"

#include <stdlib.h>

#include "common/mem.h"

static struct vec centre_of(const struct clearance *clearance, int cell) {
    int row = cell / clearance->columns;
    return (struct vec){(cell % clearance->columns + 0.5) * clearance->cell, (row + 0.5) * clearance->cell};
}

// Returns -1 outside the grid.
static int cell_at(const struct clearance *clearance, int x, int y) {
    return x >= 0 && x < clearance->columns && y >= 0 && y < clearance->rows ? y * clearance->columns + x
                                                                             : -1;
}

static int nearest_with_room(const struct clearance *clearance, struct vec goal, double margin) {
    int nearest = -1;
    double least = INFINITY;
    for (int cell = 0; cell < clearance->columns * clearance->rows; cell++) {
        double distance =
            clearance->cells[cell] >= margin ? vec_distance(centre_of(clearance, cell), goal) : INFINITY;
        if (distance < least) {
            least = distance;
            nearest = cell;
        }
    }
    return nearest;
}

// Breadth first.
static void flood(int *steps, const struct clearance *clearance, int first, double margin) {
    static const int sides[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    int *queue = mem_alloc((size_t)clearance->columns * clearance->rows, sizeof *queue);
    int count = 0;
    queue[count++] = first;
    steps[first] = 1;
    for (int next = 0; next < count; next++) {
        int cell = queue[next];
        for (int i = 0; i < COUNT_OF(sides); i++) {
            int other = cell_at(clearance, cell % clearance->columns + sides[i][0],
                                cell / clearance->columns + sides[i][1]);
            if (other >= 0 && !steps[other] && clearance->cells[other] >= margin) {
                steps[other] = steps[cell] + 1;
                queue[count++] = other;
            }
        }
    }
    free(queue);
}

void route_find(struct route *route, const struct clearance *clearance, struct vec goal, double margin) {
    route_destroy(route);
    route->goal = goal;
    if (!clearance->has_land) {
        return;
    }
    route->steps = mem_alloc((size_t)clearance->columns * clearance->rows, sizeof *route->steps);
    int first = nearest_with_room(clearance, goal, margin);
    if (first >= 0) {
        route->goal = centre_of(clearance, first);
        flood(route->steps, clearance, first, margin);
    }
}

// Of the cell and the eight round it, the one nearest to the goal, or -1 if none has a way there.
static int best_beside(const struct route *route, const struct clearance *clearance, int x, int y) {
    int best = -1;
    for (int row = y - 1; row <= y + 1; row++) {
        for (int column = x - 1; column <= x + 1; column++) {
            int cell = cell_at(clearance, column, row);
            if (cell >= 0 && route->steps[cell] && (best < 0 || route->steps[cell] < route->steps[best])) {
                best = cell;
            }
        }
    }
    return best;
}

bool route_follow(const struct route *route, const struct clearance *clearance, struct vec from, double reach,
                  struct vec *ahead) {
    if (!route->steps) {
        *ahead = route->goal;
        return true;
    }
    // Close to a shore there is no route, so it is joined further out.
    struct vec start = vec_along(from, clearance_slope(clearance, from, 0),
                                 fmax(reach / 3 - clearance_at(clearance, from), 0));
    int cell =
        best_beside(route, clearance, (int)(start.x / clearance->cell), (int)(start.y / clearance->cell));
    for (int left = (int)(reach / clearance->cell); cell >= 0 && left > 0 && route->steps[cell] > 1; left--) {
        cell = best_beside(route, clearance, cell % clearance->columns, cell / clearance->columns);
    }
    if (cell >= 0) {
        *ahead = centre_of(clearance, cell);
    }
    return cell >= 0;
}

void route_destroy(struct route *route) {
    free(route->steps);
    route->steps = NULL;
}
