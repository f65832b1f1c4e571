// The pond's heights as time goes on: both layers, driven by a scene. Belongs to the tick thread.
#pragma once

#include "common/vec.h"
#include "server/process/memory_limit.h"
#include "server/terrain/terrain.h"
#include "server/water/swell.h"

enum {
    WATER_MAX_DENTS = 1 << 16, // waiting for one tick
    WATER_MAX_FALLING = 512,   // drops in the air: further ones are not thrown
};

// What an update did, for feeds to follow. In the order in which it was done.
struct water_change {
    bool scene;         // the scene is different
    bool unpredictable; // the ripples changed in a way that cannot be predicted
    bool flattened;
    const struct dent *dents;
    int dent_count;
    bool ticked;       // time moved on
    bool rippled;      // the ripples moved with it
    bool came_to_rest; // and were then flattened
};

// Zero-initialise. The solver and the bands stay their owner's.
struct water {
    struct scene scene;
    uint64_t tick;
    bool resting; // the ripple layer is exactly level, and costs nothing
    struct solver *solver;
    struct bands *bands; // threads, for work on large grids
    struct stencil stencil;
    struct swell swells[2]; // now, and a tick earlier
    struct terrain terrain;
    struct terrain overview_terrain; // on coarser cells; brought up to date by the feeds that need it
    struct layer_shape shape;        // of the ripple layer
    int quiet_ticks;
    uint64_t recoveries;
    struct water_change pending;
    struct buffer dents;
    struct buffer falling;                  // drops that have been thrown
    double extra_damping;                   // per second, on top of the scene's
    struct marks marks;                     // on show, until the tick `marks_end`
    char marked_screen[NAME_MAX_BYTES + 1]; // likewise, the one that shows its name
    uint64_t marks_end;
    struct memory_use base_memory; // before there was any grid
};

void water_init(struct water *water, struct solver *solver, struct bands *bands);
// After the last was lost. The water is then level.
void water_replace_solver(struct water *water, struct solver *solver);

// About how many bytes of the process's memory such a pond takes.
double water_memory_need(const struct water *water, const struct settings *settings);
// Refuses settings that need more than the present ones, if that would not fit in memory or on the GPU.
bool water_check_room(const struct water *water, const struct settings *settings, struct error *error);

// The scene's, with the extra damping.
struct settings water_settings(const struct water *water);

// These take effect at the next update.
void water_set_scene(struct water *water, const struct scene *scene);
void water_flatten(struct water *water);
void water_damp(struct water *water, double extra_damping);
void water_show_marks(struct water *water, const struct mark_request *request);
// Positions run from 0 to 1. A furrow of no length does nothing.
void water_drop(struct water *water, const double at[2], double radius, double depth);
void water_furrow(struct water *water, const double from[2], const double to[2], double radius, double depth);
// The same as one dent, for a furrow that is not a tick's part of a longer one.
void water_trench(struct water *water, const double from[2], const double to[2], double radius, double depth);
// For these two, the place is in metres.
void water_drop_at(struct water *water, struct vec place, double radius, double depth);
void water_drop_later(struct water *water, int ticks, struct vec place, double radius, double depth);
int water_dents_waiting(const struct water *water);

// Carries out what is waiting and, if asked, one tick. The result is valid until the next call on `water`.
struct water_change water_update(struct water *water, bool tick);

// The ripples' present heights, without `before`. They are valid until the next update.
struct truth water_read(struct water *water);
// The swell's on `shape`, row by row, 0 or 1 ticks ago. They are valid until the next call for that time.
const float *water_read_swell(struct water *water, const struct layer_shape *shape, int ticks_ago);

void water_destroy(struct water *water);
