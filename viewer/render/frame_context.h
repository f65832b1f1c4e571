// What every pass of a frame is given, and the uniforms that they share (shaders/shared/world.glsl).
#pragma once

#include "common/gl/gl.h"
#include "viewer/camera/camera.h"
#include "viewer/camera/placement.h"
#include "viewer/render/daylight.h"
#include "viewer/render/height_map.h"
#include "viewer/render/lazy_program.h"
#include "viewer/render/poses.h"
#include "viewer/render/quality.h"
#include "viewer/render/sweep.h"

enum texture_unit {
    UNIT_SURFACE,
    UNIT_LAND,
    UNIT_PLASMA,
    UNIT_FLOOR,
    UNIT_STONE,
    UNIT_SKY,
    UNIT_CAUSTICS,
    UNIT_SOURCE,
    UNIT_DISTANCES,
    UNIT_FISH,
    UNIT_TURF,
    UNIT_GRASS,
    UNIT_LAMPS,
    UNIT_SWELL,
    UNIT_SQUARES,
    UNIT_BROAD, // the last that OpenGL ES promises
    // In place of the textures that they were made from.
    UNIT_BAKED_FLOOR = UNIT_FLOOR,
    UNIT_BAKED_WATER = UNIT_STONE,
    // In place of ones that no shader reads with them.
    UNIT_FLOOR_PICTURE = UNIT_SOURCE,
    UNIT_CANOPY = UNIT_BROAD,
    UNIT_SWAY = UNIT_FLOOR,
    UNIT_MOTTLING = UNIT_GRASS,
    UNIT_PAINTED = UNIT_FISH,
    UNIT_PATCHES = UNIT_FLOOR,
    UNIT_PLANTS_LAYER = UNIT_FLOOR,
    UNIT_SCREEN_MASK = UNIT_FLOOR,
};

struct frame_context {
    const struct pond_info *pond;
    const struct shading *shading; // with its look and wetness as they are at this tick
    const struct camera *camera;
    const struct quality_spec *quality;
    const struct height_map *surface;
    const struct height_map *swell;  // by itself, and coarser
    const struct height_map *broad;  // the surface without its short ripples
    const struct height_map *land;   // with no texture if there is none
    const struct height_map *turf;   // likewise: a garden's turf and shade
    const struct height_map *canopy; // likewise: see trees.h
    const struct buffer *plants;
    const struct poses *poses;
    double tick;
    double brightness; // the look's, as far as it has faded
    int width, height; // of the window, as it hangs
    const struct placement *placement;
    double aspect;  // of the whole picture
    double time;    // on show, by the server's clock
    unsigned stage; // rises when anything but the water and the time changes suddenly
    struct relighting relighting;
    double rain;           // from 0 to 1
    bool has_transitions;  // so every look has the same shaders, since compiling others would make a hitch
    bool has_night_lights; // the moon, lanterns or glowing ripples may show

    bool is_real_time; // a slow job is better spread over several frames
    bool may_draft;    // it matters more that a picture comes soon than that it is the last word
    bool keeps_drafts; // so much so, that they are not refined in this one
    bool level;        // a pool's swell is so low that the picture can be laid on level water, with no mesh

    // What a pass may know of all its pixels, and its shader is then spared asking.
    bool near;            // something stands in the water close by
    bool magnified;       // the surface's cells are larger than pixels
    bool light_magnified; // and the caustics' texels
    bool water_only;      // see frame_of_water
    int kind;             // of the floor, stone, sky or body that it draws
};

// Puts a pass's program in use, with the shared uniforms set. Returns 0 on failure.
GLuint pass_begin(const struct frame_context *frame, struct lazy_program *lazy, const char *vertex,
                  const char *fragment, struct error *error);
bool frame_is_pool(const struct frame_context *frame);
bool frame_is_faceted(const struct frame_context *frame);
// Whether the waves move the water's outline in the picture. Otherwise only its colours change from frame to
// frame.
bool frame_has_mesh(const struct frame_context *frame);
// Whether the floor is drawn once, as it looks under level water, and then only bent.
bool frame_bakes_floor(const struct frame_context *frame);
// Or else, whether each of the water's pixels follows its own ray to the ground.
bool frame_traces_ground(const struct frame_context *frame);
// Whether smooth textures are read from two mipmaps, or just the nearest.
bool frame_blends_levels(const struct frame_context *frame);
// The same, for gl_set_filter.
GLint frame_filter(const struct frame_context *frame);
// Whether the pool's bank is in the picture.
bool frame_has_bank(const struct frame_context *frame);
// Whether there is any land or bank to draw.
bool frame_has_ground(const struct frame_context *frame);
bool frame_has_fish(const struct frame_context *frame);
// Whether the floor has a picture that does not cover it.
bool frame_has_logo(const struct frame_context *frame);
// Until pass_end_band, only those rows of the bound target are drawn or cleared.
void pass_begin_band(const struct gl_target *target, struct band band);
void pass_end_band(void);
// Runs the program in use, whose vertex shader is screen.vert, over its whole target.
void pass_fill(void);
// Likewise for one that includes lattice.glsl, over this many vertices.
void pass_draw_lattice(GLuint program, int columns, int rows);
// And for one that includes pose.glsl, for each struct pose in `poses`.
struct strips {
    int rows, cells;
};
void pass_draw_poses(GLuint program, const struct buffer *poses, struct strips strips);

// See shading_span.
double frame_span(const struct frame_context *frame);
// Whether the water alone is drawn with the quality's pixels, and then enlarged, and all else with the
// window's.
bool frame_enlarges_water(const struct frame_context *frame);
// A copy in which the sizes below are those of the water's pixels.
struct frame_context frame_of_water(const struct frame_context *frame);
// Pixels drawn for each of the window's, along a side.
double frame_scale(const struct frame_context *frame);
// How many are drawn across the whole picture, which for a screen is the wall's.
double frame_pixels_across(const struct frame_context *frame);
// Of one in the middle of the picture, on the water, in metres.
double frame_pixel_size(const struct frame_context *frame);
