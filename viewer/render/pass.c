#include "viewer/render/pass.h"

#include "common/maths.h"
#include "viewer/ground/land.h"

#define LEAST_GAIN 4.0 // as in pool.frag

static void set_vector(GLuint program, const char *name, struct vector vector) {
    gl_set_vec3(program, name, vector.x, vector.y, vector.z);
}

static void set_camera(GLuint program, const struct pass *pass) {
    const struct camera *camera = pass->camera;
    double half[2];
    const double *window = pass->placement->window;
    camera_extent(camera, pass->aspect, half);
    gl_set_vec2(program, "half_view", half[0] * (window[2] - window[0]), half[1] * (window[3] - window[1]));
    gl_set_vec2(program, "view_centre", half[0] * (window[0] + window[2] - 1),
                half[1] * (1 - window[1] - window[3]));
    set_vector(program, "eye", camera->eye);
    set_vector(program, "camera_right", camera->axes[AXIS_RIGHT]);
    set_vector(program, "camera_up", camera->axes[AXIS_UP]);
    set_vector(program, "camera_forward", camera->axes[AXIS_FORWARD]);
}

// Times are reduced here, in double, so that the shaders' floats stay small however old the pond is.
static void set_bumps(GLuint program, const struct pass *pass) {
    const struct shading *shading = pass->shading;
    const struct look *look = &shading->look;
    struct wave_uniform bumps[MAX_WAVES];
    double time = paced_clock_read(&shading->wave_clock, pass->tick, pass->pond->tick_rate);
    for (int i = 0; i < shading->bump_count; i++) {
        bumps[i] = wave_at(&shading->bumps[i], pass->pond->width, pass->pond->height, time);
        bumps[i].amplitude *= (float)shading->wave_height;
        bumps[i].per_metre *= (float)look->bump_frequency;
    }
    gl_set_int(program, "bump_count", shading->bump_count);
    gl_set_vec4s(program, "bumps", 2 * shading->bump_count, (const float *)bumps);
    double drift = paced_clock_read(&shading->scroll_clock, pass->tick, pass->pond->tick_rate);
    // Two copies of the bump map drift in unrelated directions.
    gl_set_vec4(program, "plasma_scroll", fraction(1.6 * drift), fraction(0.6 * drift),
                fraction(-0.9 * drift), fraction(-1.7 * drift));
    gl_set_vec2(program, "plasma_scale", look->bump_repeat / pass->pond->width, look->bump);
    gl_set_int(program, "plasma_texture", UNIT_PLASMA);
}

static void set_ground(GLuint program, const struct pass *pass) {
    const struct look *look = &pass->shading->look;
    double length = fmaxf(pass->pond->width, pass->pond->height);

    gl_set_vec3(program, "pond", pass->pond->width, pass->pond->height, length);
    gl_set_float(program, "floor_depth", look->floor_depth);
    gl_set_float(program, "bank_height", LAND_BANK_HEIGHT * length);
    gl_set_float(program, "land_top",
                 1.01 * (look->land == LAND_PAVING ? LAND_BANK_HEIGHT : LAND_ROCK_HEIGHT) * length);
    gl_set_int(program, "march_steps", pass->quality->march);
    height_map_bind(pass->land, program, "land", UNIT_LAND);
    height_map_bind(pass->turf, program, "turf", UNIT_TURF);
}

bool pass_has_bank(const struct pass *pass) {
    return pass->shading->look.style == STYLE_POOL && (pass->camera->perspective || pass->camera->contain);
}

bool pass_has_ground(const struct pass *pass) {
    return look_is_natural(&pass->shading->look) && (pass->land->texture || pass_has_bank(pass));
}

bool pass_has_fish(const struct pass *pass) {
    return pass->poses->lists[POSES_FISH].size > 0;
}

bool pass_has_mesh(const struct pass *pass) {
    return pass->camera->perspective && !pass->level;
}

// A wall's screen must bend the floor from beyond its own edges.
bool pass_bakes_floor(const struct pass *pass) {
    return pass->shading->look.style == STYLE_POOL && !pass->quality->fine && !pass->camera->perspective &&
           !pass->placement->wall;
}

bool pass_traces_ground(const struct pass *pass) {
    return pass->shading->look.style == STYLE_POOL && !pass_bakes_floor(pass);
}

bool pass_blends_levels(const struct pass *pass) {
    return pass->shading->look.style != STYLE_POOL || pass->quality->lavish;
}

GLuint pass_begin(const struct pass *pass, struct lazy_program *lazy, const char *vertex,
                  const char *fragment, struct error *error) {
    const struct look *look = &pass->shading->look;
    const struct constant constants[] = {
        {"PERSPECTIVE", pass->camera->perspective},
        {"HAS_MESH", pass_has_mesh(pass)},
        {"HAS_LAND", pass->land->texture != 0},
        {"HAS_BANK", pass_has_bank(pass)},
        {"FINE", pass->quality->fine},
        {"GARDEN", look->land == LAND_GARDEN},
        {"HAS_FISH", pass_has_fish(pass)},
        {"HAS_FLOOR_PICTURE", pass->shading->picture_ids[PICTURE_FLOOR] != 0},
        {"HAS_BUMP_WAVES", pass->shading->bump_count > 0},
        {"FAINT_RIPPLES", look->ripple_gain < LEAST_GAIN},
        {"BAKED_FLOOR", pass_bakes_floor(pass)},
        {"IS_NEAR", pass->near},
        {"MAGNIFIED", pass->magnified},
        {"LIGHT_MAGNIFIED", pass->light_magnified},
        {0},
    };
    GLuint program = lazy_program_get(lazy, vertex, fragment, constants, error);
    if (program) {
        glUseProgram(program);
        daylight_bind(program, look);
        gl_set_float(program, "ripple_gain", look->ripple_gain);
        gl_set_float(program, "reflection", look->reflection);
        gl_set_float(program, "height_range", look->height_range);
        set_camera(program, pass);
        set_bumps(program, pass);
        set_ground(program, pass);
        height_map_bind(pass->swell, program, "swell", UNIT_SWELL);
        height_map_bind(pass->broad, program, "broad", UNIT_BROAD);
        height_map_bind(pass->surface, program, "surface", UNIT_SURFACE);
        gl_blend_levels(pass_blends_levels(pass));
    }
    return program;
}

void pass_fill(void) {
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void pass_draw_lattice(GLuint program, int columns, int rows) {
    gl_set_vec2(program, "lattice_last", columns - 1, rows - 1);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 2 * columns, rows - 1);
}

void pass_draw_poses(GLuint program, const struct buffer *poses, struct strips strips) {
    enum {
        MOST_AT_ONCE = 32, // as in pose.glsl
        VECTORS = sizeof(struct pose) / sizeof(float[4]),
    };
    int count = (int)(poses->size / sizeof(struct pose));
    gl_set_vec2(program, "strips", strips.rows, strips.cells);
    for (int first = 0; first < count; first += MOST_AT_ONCE) {
        int batch = min_int(count - first, MOST_AT_ONCE);
        gl_set_vec4s(program, "poses", VECTORS * batch, (const float *)poses->data + 4 * VECTORS * first);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, strips.rows * (2 * strips.cells + 4), batch);
    }
}

double pass_scale(const struct pass *pass) {
    double scale = fmin(pass->quality->scale, sqrt(pass->quality->pixels / pass->width / pass->height));
    return fmin(scale, (double)gl_max_texture_size() / max_int(pass->width, pass->height));
}

double pass_pixels_across(const struct pass *pass) {
    return pass_scale(pass) * pass->width / (pass->placement->window[2] - pass->placement->window[0]);
}

double pass_pixel_size(const struct pass *pass) {
    const struct camera *camera = pass->camera;
    double half[2];
    camera_extent(camera, pass->aspect, half);
    double distance = camera->perspective ? camera->eye.z / fmax(-camera->axes[AXIS_FORWARD].z, 0.5) : 1;
    return 2 * half[0] * distance / pass_pixels_across(pass);
}
