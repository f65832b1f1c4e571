#include "server/water/water.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/model.h"

// The moves, in a finger's radii, that are drawn in two halves under `water`.
#define LEAST_STRIDE 0.7
#define MOST_STRIDE 4.0

// Water rests once it has been within this share of the tolerance at several checks in a row. Checks go
// by ticks since the last dent, so that the result does not depend on who is watching.
#define REST_LEVEL 0.25
enum {
    REST_CHECK_TICKS = 23,
    REST_CHECKS = 4,
    // Beside the solver's, at the peak, with obstacles and a viewer: the encoder's copy, and a keyframe.
    BYTES_PER_CELL = 40,
    DISPERSIVE_BYTES_PER_CELL = 8, // what the `water` model adds to those
};

struct falling_drop {
    uint64_t tick; // at which it lands
    struct vec place;
    double radius, depth;
};

void water_init(struct water *water, struct solver *solver, struct bands *bands) {
    water->bands = bands;
    water->terrain.masks = laid_masks_create();
    water->overview_terrain.masks = laid_masks_create();
    struct scene scene;
    scene_init(&scene);
    water_set_scene(water, &scene);
    water_replace_solver(water, solver);
    water->base_memory = memory_limit_use();
}

void water_replace_solver(struct water *water, struct solver *solver) {
    water->solver = solver;
    water->resting = water->pending.scene = water->pending.unpredictable = true;
    water->terrain.shape = (struct layer_shape){0}; // so that the next update sets up the grid and the land
    swell_forget(&water->swells[0]);
    swell_forget(&water->swells[1]);
}

double water_memory_need(const struct water *water, const struct settings *settings) {
    bool disperses = settings->model == MODEL_WATER;
    int per_cell = disperses ? BYTES_PER_CELL + DISPERSIVE_BYTES_PER_CELL : BYTES_PER_CELL;
    per_cell += water->solver->bytes_per_cell(water->solver, disperses);
    return settings->grid[0] * settings->grid[1] * per_cell;
}

bool water_check_room(const struct water *water, const struct settings *settings, struct error *error) {
    int columns = (int)settings->grid[0];
    int rows = (int)settings->grid[1];
    double needed = water_memory_need(water, settings);
    if (needed <= water_memory_need(water, &water->scene.settings)) {
        return true;
    }
    struct memory_room room = memory_limit_room(&water->base_memory);
    if (needed > room.bytes) {
        return error_set(error, ERROR_LIMIT,
                         "a \"grid\" of %d x %d needs about %.0f MB of memory, and %s leaves %.0f MB: use a "
                         "smaller grid",
                         columns, rows, needed / 1e6, room.limit, room.bytes / 1e6);
    }
    return !water->solver->has_room ||
           water->solver->has_room(columns, rows, settings->model == MODEL_WATER) ||
           error_set(error, ERROR_LIMIT,
                     "a \"grid\" of %d x %d does not fit in the GPU's memory: use a smaller grid", columns,
                     rows);
}

void water_flatten(struct water *water) {
    water->dents.size = water->falling.size = 0;
    water->pending.flattened = true;
}

struct settings water_settings(const struct water *water) {
    struct settings settings = water->scene.settings;
    settings.damping += water->extra_damping;
    return settings;
}

void water_damp(struct water *water, double extra_damping) {
    water->extra_damping = extra_damping;
    water->pending.scene = true;
}

void water_show_marks(struct water *water, const struct mark_request *request) {
    const struct blob *points = request->duration > 0 ? request->points : NULL;
    water->marks = (struct marks){.current = request->current};
    if (points) {
        water->marks.count = blob_point_count(points);
        memcpy(water->marks.points, points->data, points->size);
    }
    snprintf(water->marked_screen, sizeof water->marked_screen, "%s",
             request->duration > 0 ? request->screen : "");
    water->marks_end = water->tick + (uint64_t)at_ticks(request->duration);
    water->pending.scene = true;
}

void water_set_scene(struct water *water, const struct scene *scene) {
    const struct settings *settings = &scene->settings;
    struct layer_shape shape = measure_grid(settings);
    bool was_water = water->scene.settings.model == MODEL_WATER;
    if (!layer_same_grid(&shape, &water->shape) || was_water != (settings->model == MODEL_WATER)) {
        water->shape = shape;
        water->pending.unpredictable = true;
        water_flatten(water);
    }
    scene_retain(scene);
    scene_release(&water->scene);
    water->scene = *scene;
    water->pending.scene = true;
    swell_forget(&water->swells[0]);
    swell_forget(&water->swells[1]);
}

static void add_dent(struct water *water, struct dent dent, const double at[2], double radius, double depth) {
    const struct settings *settings = &water->scene.settings;
    // A dent narrower than a cell could miss every centre: spread it, and keep its volume.
    double cells = radius / measure_cell(settings);
    double squeeze = fmin(cells, 1);
    dent.x = (float)(at[0] * settings->grid[0]);
    dent.y = (float)(at[1] * settings->grid[1]);
    dent.radius = (float)clamp(cells, 1, 1e6);
    dent.depth = (float)clamp(depth * squeeze * (dent.length > 0 ? 1 : squeeze), -2, 2);
    if (dent.depth != 0) {
        buffer_append(&water->dents, &dent, sizeof dent);
    }
}

void water_drop(struct water *water, const double at[2], double radius, double depth) {
    add_dent(water, (struct dent){0}, at, radius, depth);
}

void water_drop_at(struct water *water, struct vec place, double radius, double depth) {
    double at[2];
    measure_in_shares(&water->scene.settings, place, at);
    water_drop(water, at, radius, depth);
}

void water_drop_later(struct water *water, int ticks, struct vec place, double radius, double depth) {
    struct falling_drop drop = {water->tick + ticks, place, radius, depth};
    if (water->falling.size < WATER_MAX_FALLING * sizeof drop) {
        buffer_append(&water->falling, &drop, sizeof drop);
    }
}

static void land_drops(struct water *water) {
    struct falling_drop *drops = (struct falling_drop *)water->falling.data;
    size_t kept = 0;
    for (size_t i = 0; i < water->falling.size / sizeof *drops; i++) {
        if (drops[i].tick <= water->tick) {
            water_drop_at(water, drops[i].place, drops[i].radius, drops[i].depth);
        } else {
            drops[kept++] = drops[i];
        }
    }
    water->falling.size = kept * sizeof *drops;
}

// Gives a dent its direction and length, and returns that length in cells: 0 if there is next to none.
static double aim_trench(const struct water *water, const double from[2], const double to[2],
                         struct dent *trench) {
    double dx = (to[0] - from[0]) * water->scene.settings.grid[0];
    double dy = (to[1] - from[1]) * water->scene.settings.grid[1];
    double length = portable_hypot(dx, dy);
    if (length <= 1e-6) {
        return 0;
    }
    *trench = (struct dent){
        .along_x = (float)(dx / length), .along_y = (float)(dy / length), .length = (float)length};
    return length;
}

void water_trench(struct water *water, const double from[2], const double to[2], double radius,
                  double depth) {
    struct dent trench;
    if (aim_trench(water, from, to, &trench) > 0) {
        add_dent(water, trench, from, radius, depth);
    }
}

void water_furrow(struct water *water, const double from[2], const double to[2], double radius,
                  double depth) {
    struct dent trench;
    double length = aim_trench(water, from, to, &trench);
    if (length == 0) {
        return;
    }
    double radii = length * water->shape.cell / radius;
    if (water->scene.settings.model != MODEL_WATER || radii < LEAST_STRIDE || radii > MOST_STRIDE) {
        add_dent(water, trench, from, radius, depth);
        return;
    }
    // A quick finger would print the length of a tick's move across its wake. Two halves that lie half that
    // length apart cancel the print.
    for (int sign = -1; sign <= 1; sign += 2) {
        const double start[2] = {from[0] + sign * (to[0] - from[0]) / 4,
                                 from[1] + sign * (to[1] - from[1]) / 4};
        add_dent(water, trench, start, radius, depth / 2);
    }
}

int water_dents_waiting(const struct water *water) {
    return (int)(water->dents.size / sizeof(struct dent));
}

static void follow_scene(struct water *water, struct water_change *change) {
    struct solver *solver = water->solver;
    const struct layer_shape *last = &water->terrain.shape; // as of the last update
    if (last->columns != water->shape.columns || last->rows != water->shape.rows) {
        solver->resize(solver, water->shape.columns, water->shape.rows);
    }
    struct stencil stencil;
    struct error error;
    const struct settings settings = water_settings(water);
    model_stencil(&settings, &stencil, &error); // scene_apply has checked it
    change->unpredictable |= stencil.substeps != water->stencil.substeps && !water->resting;
    bool new_layout = memcmp(stencil.sides, water->stencil.sides, sizeof stencil.sides) != 0 ||
                      stencil.dispersion.levels != water->stencil.dispersion.levels;
    water->stencil = stencil;
    solver->set_stencil(solver, &stencil);
    if (terrain_follow(&water->terrain, &water->scene, &water->shape) || new_layout) {
        solver->set_medium(solver, water->terrain.medium);
    }
}

struct truth water_read(struct water *water) {
    return water->solver->read(water->solver, (struct sampling){.factor = 1});
}

const float *water_read_swell(struct water *water, const struct layer_shape *shape, int ticks_ago) {
    return swell_read(&water->swells[ticks_ago], water->solver, &water->scene, shape,
                      (double)water->tick - ticks_ago);
}

static bool is_quiet(struct water *water) {
    struct truth truth = water_read(water);
    float level = (float)(REST_LEVEL * water->scene.settings.tolerance);
    for (int y = 0; y < water->shape.rows; y++) {
        for (int x = 0; x < water->shape.columns; x++) {
            if (fabsf(truth.now[y * truth.stride + x]) > level) {
                return false;
            }
        }
    }
    return true;
}

static bool comes_to_rest(struct water *water) {
    if (++water->quiet_ticks % REST_CHECK_TICKS == 0 && !is_quiet(water)) {
        water->quiet_ticks = 0;
    }
    return water->quiet_ticks == REST_CHECKS * REST_CHECK_TICKS;
}

struct water_change water_update(struct water *water, bool tick) {
    struct solver *solver = water->solver;
    if (solver->spoiled) {
        log_error("the GPU gave heights that are not finite: starting again with level water");
        solver->spoiled = false;
        water->pending.flattened = true;
        water->resting = false;
        water->recoveries++;
    }
    if (tick) {
        land_drops(water);
    }
    if (tick && (water->marks.count || *water->marked_screen) && water->tick >= water->marks_end) {
        water_show_marks(water, &(struct mark_request){0});
    }
    struct water_change change = water->pending;
    change.dents = (const struct dent *)water->dents.data;
    change.dent_count = water_dents_waiting(water);
    water->pending = (struct water_change){0};
    water->dents.size = 0;
    if (change.scene) {
        follow_scene(water, &change);
    }
    change.flattened &= !water->resting;
    if (change.flattened) {
        solver->flatten(solver);
        water->resting = true;
    }
    if (change.dent_count) {
        solver->dent(solver, change.dents, change.dent_count);
        water->resting = false;
        water->quiet_ticks = 0;
    }
    water->tick += tick;
    change.ticked = tick;
    change.rippled = tick && !water->resting;
    if (change.rippled) {
        solver->advance(solver);
        change.came_to_rest = water->resting = comes_to_rest(water);
    }
    if (change.came_to_rest) {
        solver->flatten(solver);
    }
    return change;
}

void water_destroy(struct water *water) {
    swell_destroy(&water->swells[0]);
    swell_destroy(&water->swells[1]);
    terrain_destroy(&water->terrain);
    terrain_destroy(&water->overview_terrain);
    laid_masks_destroy(water->terrain.masks);
    laid_masks_destroy(water->overview_terrain.masks);
    scene_release(&water->scene);
    buffer_destroy(&water->dents);
    buffer_destroy(&water->falling);
}
