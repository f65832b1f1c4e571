#include "viewer/render/frame_context.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/ground/land.h"
#include "viewer/render/shader_constants.h"

#define CLEAR_DEPTH 0.5 // clarities, down to which the floor is not blurred
// Outside this range of `ambient`, the sky round the sun or the moon is too faint to show in a pool.
#define HAZY_ABOVE 0.02
#define HAZY_BELOW 0.88
// Below this, the rest of the picture at the window's size would cost far more than the water.
#define LEAST_SHARP_SCALE 0.4

static void set_vector(GLuint program, const char *name, struct vector vector) {
    gl_set_vec3(program, name, vector.x, vector.y, vector.z);
}

static void set_camera(GLuint program, const struct frame_context *frame) {
    const struct camera *camera = frame->camera;
    double half[2];
    const double *window = frame->placement->window;
    camera_extent(camera, frame->aspect, half);
    const double half_view[2] = {half[0] * (window[2] - window[0]), half[1] * (window[3] - window[1])};
    const double centre[2] = {half[0] * (window[0] + window[2] - 1), half[1] * (1 - window[1] - window[3])};
    gl_set_vec2(program, "half_view", half_view[0], half_view[1]);
    gl_set_vec2(program, "view_centre", centre[0], centre[1]);
    const struct vector *axes = camera->axes;
    struct vector left = vector_plus(axes[AXIS_FORWARD], centre[0] - half_view[0], axes[AXIS_RIGHT]);
    set_vector(program, "corner_ray", vector_plus(left, centre[1] - half_view[1], axes[AXIS_UP]));
    set_vector(program, "ray_across", vector_plus((struct vector){0}, 2 * half_view[0], axes[AXIS_RIGHT]));
    set_vector(program, "ray_upward", vector_plus((struct vector){0}, 2 * half_view[1], axes[AXIS_UP]));
    gl_set_float(program, "pixel_size", frame_pixel_size(frame));
    set_vector(program, "eye", camera->eye);
    set_vector(program, "camera_right", camera->axes[AXIS_RIGHT]);
    set_vector(program, "camera_up", camera->axes[AXIS_UP]);
    set_vector(program, "camera_forward", camera->axes[AXIS_FORWARD]);
}

// Times are reduced here, in double, so that the shaders' floats stay small however old the pond is.
static void set_bumps(GLuint program, const struct frame_context *frame) {
    const struct shading *shading = frame->shading;
    const struct look *look = &shading->look;
    struct wave_uniform bumps[MAX_WAVES];
    double time = paced_clock_read(&shading->wave_clock, frame->tick, frame->pond->tick_rate);
    for (int i = 0; i < shading->bump_count; i++) {
        bumps[i] = wave_at(&shading->bumps[i], frame->pond->width, frame->pond->height, time);
        bumps[i].amplitude *= (float)shading->wave_height;
        bumps[i].per_metre *= (float)look->bump_frequency;
    }
    gl_set_int(program, "bump_count", shading->bump_count);
    gl_set_vec4s(program, "bumps", 2 * shading->bump_count, (const float *)bumps);
    double drift = paced_clock_read(&shading->scroll_clock, frame->tick, frame->pond->tick_rate);
    // Two copies of the bump map drift in unrelated directions.
    gl_set_vec4(program, "plasma_scroll", fraction(1.6 * drift), fraction(0.6 * drift),
                fraction(-0.9 * drift), fraction(-1.7 * drift));
    gl_set_vec2(program, "plasma_scale", look->bump_repeat / frame->pond->width, look->bump);
    gl_set_int(program, "plasma_texture", UNIT_PLASMA);
}

static void set_ground(GLuint program, const struct frame_context *frame) {
    const struct look *look = &frame->shading->look;
    double span = frame_span(frame);
    gl_set_vec3(program, "pond", frame->pond->width, frame->pond->height,
                fmaxf(frame->pond->width, frame->pond->height));
    gl_set_float(program, "span", span);
    gl_set_vec2(program, "season", look->maples, look->blossom);
    gl_set_float(program, "wetness", frame->shading->wetness);
    gl_set_float(program, "floor_depth", look->floor_depth);
    gl_set_float(program, "bank_height", LAND_BANK_HEIGHT * span);
    gl_set_float(program, "land_top",
                 1.01 * (look->land == LAND_PAVING ? LAND_BANK_HEIGHT : LAND_ROCK_HEIGHT) * span);
    gl_set_int(program, "march_steps", frame->quality->march);
    height_map_bind(frame->land, program, HEIGHT_MAP_NAMES("land"), UNIT_LAND);
    height_map_bind(frame->turf, program, HEIGHT_MAP_NAMES("turf"), UNIT_TURF);
    height_map_bind(frame->canopy, program, HEIGHT_MAP_NAMES("canopy"), UNIT_CANOPY);
}

bool frame_is_pool(const struct frame_context *frame) {
    return frame->shading->look.style == STYLE_POOL;
}

bool frame_is_faceted(const struct frame_context *frame) {
    enum style style = frame->shading->look.style;
    return style == STYLE_FACETS || style == STYLE_WIREFRAME;
}

bool frame_has_bank(const struct frame_context *frame) {
    return frame_is_pool(frame) && (frame->camera->perspective || frame->camera->contain);
}

bool frame_has_ground(const struct frame_context *frame) {
    return look_is_natural(&frame->shading->look) && (frame->land->texture || frame_has_bank(frame));
}

bool frame_has_fish(const struct frame_context *frame) {
    return frame->poses->lists[POSES_FISH].size > 0;
}

bool frame_has_logo(const struct frame_context *frame) {
    return frame->shading->picture_ids[PICTURE_FLOOR] && frame->shading->look.floor_picture_width > 0;
}

bool frame_has_mesh(const struct frame_context *frame) {
    return frame->camera->perspective && !frame->level;
}

bool frame_bakes_floor(const struct frame_context *frame) {
    return frame_is_pool(frame) && frame->quality->bakes && !frame->camera->perspective;
}

bool frame_traces_ground(const struct frame_context *frame) {
    return frame_is_pool(frame) && !frame_bakes_floor(frame);
}

bool frame_blends_levels(const struct frame_context *frame) {
    return !frame_is_pool(frame) || frame->quality->lavish;
}

GLint frame_filter(const struct frame_context *frame) {
    return frame_blends_levels(frame) ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR_MIPMAP_NEAREST;
}

static bool is_hazy(const struct look *look) {
    return look->ambient > HAZY_ABOVE && look->ambient < HAZY_BELOW;
}

GLuint pass_begin(const struct frame_context *frame, struct lazy_program *lazy, const char *vertex,
                  const char *fragment, struct error *error) {
    const struct look *look = &frame->shading->look;
    const struct constant constants[] = {
        {"PERSPECTIVE", .value = frame->camera->perspective},
        {"HAS_MESH", .value = frame_has_mesh(frame)},
        {"HAS_LAND", .value = frame->land->texture != 0},
        {"HAS_BANK", .value = frame_has_bank(frame)},
        {"FINE", .value = frame->quality->fine},
        {"LAVISH", .value = frame->quality->lavish},
        {"GARDEN", .value = look->land == LAND_GARDEN},
        {"HAS_FISH", .value = frame_has_fish(frame)},
        {"HAS_TREES", .value = frame->canopy->texture != 0},
        {"HAS_FLOOR_PICTURE", .value = frame->shading->picture_ids[PICTURE_FLOOR] && !frame_has_logo(frame)},
        {"HAS_LOGO", .value = frame_has_logo(frame)},
        {"NIGHT_LIGHTS", .value = frame->has_night_lights},
        {"LOW_SUN", .value = frame->has_transitions || is_hazy(look)},
        {"WINDY", .value = frame->has_transitions || look->breeze > 0 || look->bump == 0},
        {"MURKY", .value = frame->has_transitions || look->floor_depth > CLEAR_DEPTH * look->clarity},
        {"HAS_BUMP_WAVES", .value = frame->shading->bump_count > 0},
        {"FAINT_RIPPLES", .value = look->ripple_gain < LEAST_GAIN},
        {"IS_NEAR", .value = frame->near},
        {"MAGNIFIED", .value = frame->magnified},
        {"LIGHT_MAGNIFIED", .value = frame->light_magnified},
        {"KIND", frame->kind, .is_int = true},
        {0},
    };
    _Static_assert(COUNT_OF(constants) <= MAX_CONSTANTS + 1, "a variant has no room for them all");
    GLuint program = lazy_program_use(lazy, vertex, fragment, constants, error);
    if (program) {
        daylight_bind(program, look);
        gl_set_float(program, "ripple_gain", look->ripple_gain);
        gl_set_float(program, "reflection", look->reflection);
        gl_set_float(program, "height_range", look->height_range);
        set_camera(program, frame);
        set_bumps(program, frame);
        set_ground(program, frame);
        height_map_bind(frame->swell, program, HEIGHT_MAP_NAMES("swell"), UNIT_SWELL);
        height_map_bind(frame->surface, program, HEIGHT_MAP_NAMES("surface"), UNIT_SURFACE);
        gl_set_filter(frame->surface->mipmaps ? frame_filter(frame) : GL_LINEAR);
    }
    return program;
}

void pass_begin_band(const struct gl_target *target, struct band band) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, band.first, target->width, band.end - band.first);
}

void pass_end_band(void) {
    glDisable(GL_SCISSOR_TEST);
}

void pass_fill(void) {
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void pass_draw_lattice(GLuint program, int columns, int rows) {
    gl_set_vec2(program, "lattice_last", columns - 1, rows - 1);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 2 * columns, rows - 1);
}

void pass_draw_poses(GLuint program, const struct buffer *poses, struct strips strips) {
    int count = (int)(poses->size / sizeof(struct pose));
    gl_set_vec2(program, "strips", strips.rows, strips.cells);
    for (int first = 0; first < count; first += POSES_AT_ONCE) {
        int batch = min_int(count - first, POSES_AT_ONCE);
        gl_set_vec4s(program, "poses", POSE_VECTORS * batch,
                     (const float *)poses->data + 4 * POSE_VECTORS * first);
        glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, strips.rows * (2 * strips.cells + 4), batch);
    }
}

double frame_span(const struct frame_context *frame) {
    return shading_span(frame->shading, fmaxf(frame->pond->width, frame->pond->height));
}

static double scale_of_quality(const struct frame_context *frame) {
    double scale = fmin(frame->quality->scale, sqrt(frame->quality->pixels / frame->width / frame->height));
    return fmin(scale, (double)gl_max_texture_size() / max_int(frame->width, frame->height));
}

bool frame_enlarges_water(const struct frame_context *frame) {
    double scale = scale_of_quality(frame);
    return frame->quality->sharp && !frame->water_only && frame_bakes_floor(frame) && scale < 1 &&
           scale >= LEAST_SHARP_SCALE && max_int(frame->width, frame->height) <= gl_max_texture_size();
}

struct frame_context frame_of_water(const struct frame_context *frame) {
    struct frame_context water = *frame;
    water.water_only = true;
    return water;
}

double frame_scale(const struct frame_context *frame) {
    return frame_enlarges_water(frame) ? 1 : scale_of_quality(frame);
}

double frame_pixels_across(const struct frame_context *frame) {
    return frame_scale(frame) * frame->width / (frame->placement->window[2] - frame->placement->window[0]);
}

double frame_pixel_size(const struct frame_context *frame) {
    const struct camera *camera = frame->camera;
    double half[2];
    camera_extent(camera, frame->aspect, half);
    double distance = camera->perspective ? camera->eye.z / fmax(-camera->axes[AXIS_FORWARD].z, 0.5) : 1;
    return 2 * half[0] * distance / frame_pixels_across(frame);
}
