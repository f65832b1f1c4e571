#include "protocol/scene/grid_fit.h"

#include "common/maths.h"
#include "protocol/garden/composer.h"
#include "protocol/scene/measure.h"

#define GARDEN_CELL (4.0 / 768) // metres at life size, as on the default pond
#define FINEST_CELL 0.002       // metres. Ripples shorter than a few of these die at once in real water
#define MOST_GARDEN_CELLS 1.5e6
#define NEAR_ENOUGH 0.06 // as a share of a cell's width
enum {
    QUICK_COLUMNS = 16, // the solvers are quickest on multiples of this
    FEWEST_CELLS = 48,  // along the shorter side
};

bool grid_fit_size(struct settings *settings, bool size_given, bool grid_given, struct error *error) {
    double *size = settings->size;
    double *grid = settings->grid;
    if (size_given && !grid_given) {
        double cell = fmax(size[0], size[1]) / fmax(grid[0], grid[1]);
        grid[0] = round(size[0] / cell);
        grid[1] = clamp(round(size[1] * grid[0] / size[0]), 0, LAYER_MAX_SIDE);
    } else if (size_given && fabs(size[1] / measure_cell(settings) - grid[1]) > 1) {
        return error_set(
            error, ERROR_OUT_OF_RANGE,
            "cells must be square, so a \"size\" of %g x %g m needs a \"grid\" of %g x %.0f, not %g x %g",
            size[0], size[1], grid[0], size[1] / measure_cell(settings), grid[0], grid[1]);
    }
    if (fabs(size[1] / measure_cell(settings) - grid[1]) > 1e-9) {
        size[1] = grid[1] * size[0] / grid[0];
    }
    // What follows must be in range too, or the scene could not be saved and loaded again.
    const struct field *sizes = fields_find(op_specs[OP_SET].fields, "size");
    const struct field *grids = fields_find(op_specs[OP_SET].fields, "grid");
    return (fmin(grid[0], grid[1]) >= grids->min && size[1] >= sizes->min && size[1] <= sizes->max) ||
           error_set(
               error, ERROR_OUT_OF_RANGE,
               "that makes a \"size\" of %g x %g m on a \"grid\" of %g x %g, but each side needs at least %g "
               "cells, and %g to %g m: give both",
               size[0], size[1], grid[0], grid[1], grids->min, sizes->min, sizes->max);
}

bool grid_fit_garden(struct settings *settings, bool may_keep, struct error *error) {
    const struct vec size = {settings->size[0], settings->size[1]};
    double cell =
        fmin(fmax(GARDEN_CELL * composer_scale(size), FINEST_CELL), fmin(size.x, size.y) / FEWEST_CELLS);
    cell = fmax(cell, fmax(sqrt(size.x * size.y / MOST_GARDEN_CELLS), fmax(size.x, size.y) / LAYER_MAX_SIDE));
    double columns = floor(size.x / cell + 1e-6);
    if (may_keep && fabs(settings->grid[0] / columns - 1) < NEAR_ENOUGH) {
        return true;
    }
    if (QUICK_COLUMNS < NEAR_ENOUGH / 2 * columns) {
        columns -= fmod(columns, QUICK_COLUMNS);
    }
    settings->grid[0] = columns;
    settings->grid[1] = floor(size.y * columns / size.x + 0.5);
    return grid_fit_size(settings, false, true, error);
}
