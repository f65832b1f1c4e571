// What every pass of the renderer is given, and the uniforms that they share (shaders/world.glsl).
#pragma once

#include "common/gl/gl.h"
#include "viewer/camera/camera.h"
#include "viewer/camera/placement.h"
#include "viewer/render/height_map.h"
#include "viewer/render/poses.h"
#include "viewer/render/quality.h"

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
    UNIT_FLOOR_PICTURE,
};

struct pass {
    const struct pond_info *pond;
    const struct shading *shading;
    const struct camera *camera;
    const struct quality_spec *quality;
    const struct height_map *surface;
    const struct height_map *land; // with no texture if there is none
    const struct height_map *turf; // likewise: a garden's turf and shade
    const struct buffer *plants;
    const struct poses *poses;
    double tick;
    double brightness; // the look's, as far as it has faded
    int width, height; // of the window, as it hangs
    const struct placement *placement;
    double aspect;  // of the whole picture
    double time;    // on show, by the server's clock
    unsigned stage; // rises when anything but the water and the time changes

    // What a pass may know of all its pixels, and its shader is then spared asking: NEAR, MAGNIFIED,
    // LIGHT_REDUCED.
    bool near;          // something stands in the water close by
    bool magnified;     // the surface's cells are larger than pixels
    bool light_reduced; // the caustics' texels are not much larger
};

// A program from viewer/render/shaders. What seldom changes is compiled in, since weak GPUs pay even for
// branches that they do not take; each variant is compiled when first used. Zero-initialise.
struct lazy_program {
    GLuint variants[1024];
};

// Puts it in use, with the shared uniforms set. Returns 0 on failure.
GLuint pass_begin(const struct pass *pass, struct lazy_program *lazy, const char *vertex,
                  const char *fragment, struct error *error);
void lazy_program_destroy(struct lazy_program *lazy);
// Whether the pool's bank is in the picture.
bool pass_has_bank(const struct pass *pass);
// Whether there is any land or bank to draw.
bool pass_has_ground(const struct pass *pass);
bool pass_has_fish(const struct pass *pass);
// Runs the program in use, whose vertex shader is screen.vert, over its whole target.
void pass_fill(void);
// Likewise for one that includes lattice.glsl, over this many vertices.
void pass_draw_lattice(GLuint program, int columns, int rows);
// And for one that includes pose.glsl, for each struct pose in `poses`.
struct strips {
    int rows, cells;
};
void pass_draw_poses(GLuint program, const struct buffer *poses, struct strips strips);

// Pixels drawn for each of the window's, along a side.
double pass_scale(const struct pass *pass);
// How many are drawn across the whole picture, which for a screen is the wall's.
double pass_pixels_across(const struct pass *pass);

// The direction to the sun.
struct vector pass_sun(const struct look *look);
