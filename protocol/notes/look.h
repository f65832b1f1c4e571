// How every viewer draws the pond, and the note that carries this in the stream.
#pragma once

#include "common/reader.h"
#include "protocol/notes/wave.h"

// Metres. A life-size garden's stones, plants and pebbles are as large as those of any other pond this long.
#define GARDEN_SPAN 4.0

enum style {
    STYLE_POOL,
    STYLE_OCEAN,
    STYLE_FACETS,
    STYLE_WIREFRAME,
    STYLE_HEIGHTS,
    STYLE_NORMALS,
    STYLE_COUNT,
};

enum camera_kind {
    CAMERA_TOP,
    CAMERA_PERSPECTIVE,
};

enum fit {
    FIT_COVER,
    FIT_CONTAIN,
};

enum sky {
    SKY_CLOUDS,
    SKY_CLEAR,
    SKY_TREES,
    SKY_OVERCAST,
};

enum floor {
    FLOOR_PEBBLES,
    FLOOR_TILES,
    FLOOR_SAND,
};

enum land {
    LAND_ROCK,
    LAND_PAVING,
    LAND_GARDEN,
};

enum picture_slot {
    PICTURE_FLOOR,
    PICTURE_SKY,
    PICTURE_FLOATER, // the first of those for the scene's groups of floating pictures, in their order
    PICTURE_COUNT = PICTURE_FLOATER + 4,
};

struct look {
    int style;
    int camera, fit;
    double camera_angle, camera_pitch, camera_distance;
    double ambient, sun_angle, sun_colour[3];
    int sky;
    double reflection;
    double water_colour[3], far_colour[3], clarity;
    int floor;
    double floor_depth, floor_scale, caustics;
    int land;
    double ripple_gain;
    double bump, bump_repeat, bump_speed, bump_frequency;
    double height_range;
    int facet_cells;
    struct blob *floor_picture, *sky_picture; // NULL in viewers, which get `picture_ids`
    double brightness, fade;
    double floor_picture_width, floor_picture_x, floor_picture_y, floor_picture_angle;
    double transition, breeze, glow[3], maples, blossom;
    double volume, lapping;
};

// The stream carries the numbers of these fields in this order: add only at the end.
extern const struct field look_fields[];
extern const char *const style_names[];
extern const char *const picture_slot_names[];

static inline bool look_glows(const struct look *look) {
    return look->glow[0] + look->glow[1] + look->glow[2] > 0;
}

// Whether it has a sky, and solid land.
static inline bool look_is_natural(const struct look *look) {
    return look->style == STYLE_POOL || look->style == STYLE_OCEAN;
}

// The last change of a number, such as the look's brightness.
struct fading {
    double from;
    double tick, ticks; // when it began, and how long it takes
};

// The last change of the look's light and weather.
struct transition {
    struct look from;   // with no pictures
    double tick, ticks; // when it began, and how long it takes
};

enum {
    MAX_MARKS = 9
};

// Numbered places, to stand on while a tracker is calibrated.
struct marks {
    double points[MAX_MARKS][2]; // from 0 to 1
    int count;
    int current; // the number of the one that is lit up, from 1, or else 0
};

struct shading {
    struct look look;
    struct paced_clock wave_clock;       // seconds, for the waves
    struct paced_clock scroll_clock;     // how far the bump map has drifted, in its own widths
    double wave_height;                  // the setting
    uint32_t picture_ids[PICTURE_COUNT]; // 0 for none
    struct wave bumps[MAX_WAVES];
    int bump_count;
    struct fading fading;
    struct marks marks;
    struct transition transition;
    double garden_scale; // how many times life size the scene's `garden` is, or 0 if it has none
    double wetness;      // that the rain brings the land to, from 0 to 1
    struct fading wetting;
    bool is_on_standby; // kiosks are to switch their monitors off
};

// What stones, plants and pebbles take their sizes from, in metres: the pond's `length`, unless it has a
// garden.
double shading_span(const struct shading *shading, double length);

// Whether the picture changes from tick to tick over still heights.
bool shading_moves(const struct shading *shading);
// Whether something in it fades, or has done.
bool shading_fades(const struct shading *shading);
// `to` is where the number is going.
double fading_read(const struct fading *fading, double to, double tick);
void shading_write(const struct shading *shading, struct buffer *out);
// What the note lacks, or holds out of range, keeps its default: a viewer can always draw something.
void shading_read(struct shading *shading, struct reader in);
