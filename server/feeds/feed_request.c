#include "server/feeds/feed_request.h"

#include <string.h>

#include "common/maths.h"

struct feed_request feed_request_whole(int format) {
    return (struct feed_request){.parts = {0, 0, REGION_PARTS, REGION_PARTS}, .format = format};
}

struct feed_request feed_request_of(const struct subscription *wish) {
    struct feed_request request = feed_request_whole(wish->format);
    request.overview = wish->overview && !wish->region;
    for (int axis = 0; wish->region && axis < 2; axis++) {
        double a = blob_point(wish->region, 0)[axis] * REGION_PARTS;
        double b = blob_point(wish->region, 1)[axis] * REGION_PARTS;
        request.parts[axis] = min_int((int)fmin(a, b), REGION_PARTS - 1);
        request.parts[axis + 2] = max_int((int)ceil(fmax(a, b)), request.parts[axis] + 1);
    }
    return request;
}

bool feed_request_equal(const struct feed_request *a, const struct feed_request *b) {
    return a->format == b->format && a->overview == b->overview &&
           memcmp(a->parts, b->parts, sizeof a->parts) == 0;
}

bool feed_request_contains(const struct feed_request *outer, const struct feed_request *inner) {
    return outer->format == inner->format && !outer->overview && outer->parts[0] <= inner->parts[0] &&
           outer->parts[1] <= inner->parts[1] && outer->parts[2] >= inner->parts[2] &&
           outer->parts[3] >= inner->parts[3];
}

double feed_request_area(const struct feed_request *request) {
    const int *parts = request->parts;
    return (double)(parts[2] - parts[0]) * (parts[3] - parts[1]) / (REGION_PARTS * REGION_PARTS);
}

bool feed_request_widens(const struct feed_request *request, const struct settings *settings) {
    return request->format > 1 && settings->model == MODEL_WATER &&
           settings->grid[0] * settings->grid[1] <= WHOLE_WATER_CELLS;
}

int overview_factor(int columns, int rows) {
    double cells = (double)columns * rows;
    return cells <= OVERVIEW_ABOVE ? 1 : (int)ceil(sqrt(cells / OVERVIEW_CELLS));
}

struct layer_shape overview_shape(const struct layer_shape *grid) {
    int factor = overview_factor(grid->columns, grid->rows);
    return (struct layer_shape){(grid->columns + factor - 1) / factor, (grid->rows + factor - 1) / factor,
                                .cell = grid->cell * (float)factor};
}
