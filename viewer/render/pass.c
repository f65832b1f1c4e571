#include "viewer/render/pass.h"

#include <stdio.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/ground/land.h"

extern const struct asset viewer_shaders[];

// Linear light through the day.
static const struct daylight {
    float ambient;
    float colours[4][3]; // the sun, the zenith, the horizon, and the glow round the sun
} day[] = {
    {0.0F, {{0.2F, 0.04F, 0.01F}, {0.015F, 0.025F, 0.08F}, {0.09F, 0.07F, 0.13F}, {0.7F, 0.14F, 0.04F}}},
    {0.3F, {{1.5F, 0.58F, 0.2F}, {0.07F, 0.15F, 0.3F}, {0.52F, 0.32F, 0.22F}, {1.5F, 0.46F, 0.05F}}},
    {0.6F, {{1.5F, 1.2F, 0.85F}, {0.1F, 0.24F, 0.58F}, {0.6F, 0.65F, 0.74F}, {0.8F, 0.6F, 0.3F}}},
    {1.0F, {{1.42F, 1.35F, 1.2F}, {0.06F, 0.24F, 0.68F}, {0.52F, 0.72F, 0.92F}, {0.3F, 0.3F, 0.27F}}},
};

static void set_colour(GLuint program, const char *name, const double srgb[3]) {
    gl_set_vec3(program, name, linear_light(srgb[0]), linear_light(srgb[1]), linear_light(srgb[2]));
}

static void set_vector(GLuint program, const char *name, struct vector vector) {
    gl_set_vec3(program, name, vector.x, vector.y, vector.z);
}

struct vector pass_sun(const struct look *look) {
    double height = radians(1 + 71 * pow(look->ambient, 2.2)); // 1 degree at dusk, 6 at sunset, 72 at noon
    double angle = radians(look->sun_angle);
    return (struct vector){cos(height) * cos(angle), cos(height) * sin(angle), sin(height)};
}

static void set_light(GLuint program, const struct look *look) {
    static const char *const names[] = {"sun_light", "zenith_light", "horizon_light", "glow_light"};
    const struct daylight *early = day;
    while (early + 2 < day + COUNT_OF(day) && look->ambient > early[1].ambient) {
        early++;
    }
    double late = (look->ambient - early[0].ambient) / (early[1].ambient - early[0].ambient);
    for (int i = 0; i < COUNT_OF(names); i++) {
        double light[3];
        for (int c = 0; c < 3; c++) {
            light[c] = (1 - late) * early[0].colours[i][c] + late * early[1].colours[i][c];
            light[c] *= i == 0 ? linear_light(look->sun_colour[c]) : 1;
        }
        gl_set_vec3(program, names[i], light[0], light[1], light[2]);
    }
    set_vector(program, "sun", pass_sun(look));
    set_colour(program, "water_colour", look->water_colour);
    set_colour(program, "far_colour", look->far_colour);
    gl_set_float(program, "ripple_gain", look->ripple_gain);
    gl_set_float(program, "clarity", look->clarity);
    gl_set_float(program, "reflection", look->reflection);
    gl_set_float(program, "height_range", look->height_range);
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

void lazy_program_destroy(struct lazy_program *lazy) {
    for (int i = 0; i < COUNT_OF(lazy->variants); i++) {
        glDeleteProgram(lazy->variants[i]);
    }
}

GLuint pass_begin(const struct pass *pass, struct lazy_program *lazy, const char *vertex,
                  const char *fragment, struct error *error) {
    const struct {
        const char *name;
        bool on;
    } constants[] = {{"PERSPECTIVE", pass->camera->perspective},
                     {"HAS_LAND", pass->land->texture != 0},
                     {"HAS_BANK", pass_has_bank(pass)},
                     {"FINE", pass->quality->fine},
                     {"GARDEN", pass->shading->look.land == LAND_GARDEN},
                     {"HAS_FISH", pass_has_fish(pass)},
                     {"HAS_FLOOR_PICTURE", pass->shading->picture_ids[PICTURE_FLOOR] != 0},
                     {"NEAR", pass->near},
                     {"MAGNIFIED", pass->magnified},
                     {"LIGHT_REDUCED", pass->light_reduced}};
    GLuint *variant = lazy->variants;
    for (int i = 0; i < COUNT_OF(constants); i++) {
        if (constants[i].on) {
            variant += 1 << i;
        }
    }
    if (!*variant) {
        char defines[400] = "";
        for (int i = 0; i < COUNT_OF(constants); i++) {
            snprintf(defines + strlen(defines), sizeof defines - strlen(defines), "const bool %s = bool(%d);",
                     constants[i].name, constants[i].on);
        }
        *variant = gl_program(&(struct gl_program_spec){viewer_shaders, vertex, fragment, defines}, error);
    }
    GLuint program = *variant;
    if (program) {
        glUseProgram(program);
        set_light(program, &pass->shading->look);
        set_camera(program, pass);
        set_bumps(program, pass);
        set_ground(program, pass);
        height_map_bind(pass->surface, program, "surface", UNIT_SURFACE);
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
