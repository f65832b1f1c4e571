#include "protocol/garden/site.h"

#include <stdlib.h>

#include "common/mem.h"
#include "protocol/outlines/mask_outline.h"
#include "protocol/outlines/natural.h"
#include "protocol/outlines/outline.h"
#include "protocol/stream/shore.h"
#include "protocol/stream/stream.h"

#define SURVEY_CELLS 12000.0 // about, in all
#define SHORE_BAND 2.0       // cells: the shore's length is the area of such a band along it, over its width

// `shore` is as in NOTE_SHORE.
static void add_land(const struct obstacle *obstacle, const struct layer_shape *grid, uint8_t *shore) {
    const struct box all = {0, 0, grid->columns, grid->rows};
    float *inside = mem_alloc((size_t)grid->columns * grid->rows, sizeof *inside);
    struct obstacle shape = natural_as_polygon(obstacle, grid);
    if (shape.shape == SHAPE_MASK) {
        shape.cut = CUT_PLAIN; // which is quick
        mask_outline_measure(&shape, grid, all, inside);
    } else {
        outline_measure(&shape, grid, all, inside);
    }
    for (int i = 0; i < grid->columns * grid->rows; i++) {
        shore[i] = (uint8_t)clamp(SHORE_LEVEL + SHORE_STEPS_PER_CELL * inside[i], shore[i], UINT8_MAX);
    }
    blob_release(shape.points);
    free(inside);
}

static double inside_edges(struct vec size, struct vec at) {
    return fmin(fmin(at.x, size.x - at.x), fmin(at.y, size.y - at.y));
}

struct site site_survey(struct vec size, const struct obstacle *obstacles, int count) {
    int columns = (int)clamp(sqrt(SURVEY_CELLS * size.x / size.y), 2, LAYER_MAX_SIDE);
    double cell = size.x / columns;
    int rows = (int)clamp(round(size.y / cell), 2, LAYER_MAX_SIDE);
    struct site site = {
        size, {columns, rows, .cell = (float)cell}, .rooms = mem_alloc(columns * rows, sizeof(float))};
    uint8_t *shore = count ? mem_alloc(columns, rows) : NULL;
    for (int i = 0; i < count; i++) {
        add_land(&obstacles[i], &site.grid, shore);
    }
    shore_distances(shore, columns, rows, site.rooms);
    free(shore);
    for (int y = 0, i = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++, i++) {
            struct vec at = {(x + 0.5) * cell, (y + 0.5) * cell};
            double room = fmin(-site.rooms[i] * cell, inside_edges(size, at));
            site.rooms[i] = (float)room;
            site.most_room = fmax(site.most_room, room);
            site.area += room > 0 ? cell * cell : 0;
            site.shore += room > 0 && room < SHORE_BAND * cell ? cell / SHORE_BAND : 0;
        }
    }
    return site;
}

double site_room(const struct site *site, struct vec at) {
    const struct layer_shape *grid = &site->grid;
    int column = (int)clamp(at.x / grid->cell, 0, grid->columns - 1);
    int row = (int)clamp(at.y / grid->cell, 0, grid->rows - 1);
    return fmin(site->rooms[row * grid->columns + column], inside_edges(site->size, at));
}

void site_destroy(struct site *site) {
    free(site->rooms);
}
