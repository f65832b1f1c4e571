#include "server/life/neighbours.h"

#include <stdlib.h>
#include <string.h>

#define CELLS_PER_BODY 2.0

static int column_of(const struct neighbours *neighbours, double x) {
    return (int)clamp(x / neighbours->cell, 0, neighbours->columns - 1);
}

static int row_of(const struct neighbours *neighbours, double y) {
    return (int)clamp(y / neighbours->cell, 0, neighbours->rows - 1);
}

static bool is_filed(const struct body *body, bool fish) {
    return (body->kind == BODY_FISH) == fish && body->kind != BODY_FOOD && body_is_there(body);
}

void neighbours_sort(struct neighbours *neighbours, struct body *bodies, int count, bool fish,
                     struct vec size) {
    int filed = 0;
    for (int i = 0; i < count; i++) {
        filed += is_filed(&bodies[i], fish);
    }
    neighbours->bodies = bodies;
    neighbours->cell = sqrt(size.x * size.y / (CELLS_PER_BODY * max_int(filed, 1)));
    neighbours->columns = (int)ceil(size.x / neighbours->cell);
    neighbours->rows = (int)ceil(size.y / neighbours->cell);
    neighbours->firsts.size = neighbours->nexts.size = 0;
    int *firsts =
        (int *)buffer_extend(&neighbours->firsts, sizeof(int) * neighbours->columns * neighbours->rows);
    int *nexts = (int *)buffer_extend(&neighbours->nexts, sizeof(int) * count);
    memset(firsts, -1, neighbours->firsts.size);
    for (int i = 0; i < count; i++) {
        if (is_filed(&bodies[i], fish)) {
            int cell = row_of(neighbours, bodies[i].at.y) * neighbours->columns +
                       column_of(neighbours, bodies[i].at.x);
            nexts[i] = firsts[cell];
            firsts[cell] = i;
        }
    }
}

struct search {
    const struct body *body;
    double reach;
    struct body **found;
    int count;
};

static void search_cell(const struct neighbours *neighbours, int x, int y, struct search *search) {
    const int *firsts = (const int *)neighbours->firsts.data;
    const int *nexts = (const int *)neighbours->nexts.data;
    for (int i = firsts[y * neighbours->columns + x]; i >= 0 && search->count < MAX_NEIGHBOURS;
         i = nexts[i]) {
        struct body *other = &neighbours->bodies[i];
        struct vec apart = vec_sub(other->at, search->body->at);
        if (other != search->body && vec_dot(apart, apart) < search->reach * search->reach) {
            search->found[search->count++] = other;
        }
    }
}

// It searches square rings of cells, from the body's own outward.
int neighbours_find(const struct neighbours *neighbours, const struct body *body, double reach,
                    struct body *found[MAX_NEIGHBOURS]) {
    struct search search = {.body = body, .reach = reach, .found = found};
    int column = column_of(neighbours, body->at.x);
    int row = row_of(neighbours, body->at.y);
    int left = column_of(neighbours, body->at.x - reach);
    int right = column_of(neighbours, body->at.x + reach);
    int top = row_of(neighbours, body->at.y - reach);
    int bottom = row_of(neighbours, body->at.y + reach);
    int rings = max_int(max_int(column - left, right - column), max_int(row - top, bottom - row));
    for (int ring = 0; ring <= rings && search.count < MAX_NEIGHBOURS; ring++) {
        for (int y = max_int(row - ring, top); y <= min_int(row + ring, bottom); y++) {
            int stride = abs(y - row) == ring ? 1 : 2 * ring;
            for (int x = column - ring; x <= column + ring; x += stride) {
                if (x >= left && x <= right) {
                    search_cell(neighbours, x, y, &search);
                }
            }
        }
    }
    return search.count;
}

void neighbours_destroy(struct neighbours *neighbours) {
    buffer_destroy(&neighbours->firsts);
    buffer_destroy(&neighbours->nexts);
}
