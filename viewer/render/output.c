#include "viewer/render/output.h"

#include "common/maths.h"
#include "common/mem.h"

#define SWEEP_SECONDS 4.0

void output_set_name(struct output *output, const uint8_t *ink, int width, int height) {
    glDeleteTextures(1, &output->name);
    output->name = gl_texture(&(struct gl_texture_spec){width, height, GL_R8, GL_RED, GL_UNSIGNED_BYTE, ink,
                                                        .smooth = true, .mipmaps = true});
}

static bool draw_mask(struct output *output, const struct frame_context *frame, struct error *error) {
    const struct wall_screen *screen = frame->placement->screen;
    struct gl_texture_spec spec = {min_int(frame->width, gl_max_texture_size()),
                                   min_int(frame->height, gl_max_texture_size()),
                                   GL_R8,
                                   GL_RED,
                                   GL_UNSIGNED_BYTE,
                                   .smooth = true};
    GLuint program;
    if (!gl_target_init(&output->mask, &spec, error) ||
        !(program =
              pass_begin(frame, &output->make_mask, "shared/screen.vert", "output/make_mask.frag", error))) {
        return false;
    }
    gl_set_vec4s(program, "points", WALL_MAX_MASK_POINTS / 2, screen->mask);
    gl_set_int(program, "point_count", screen->mask_points);
    gl_set_vec2(program, "size", screen->box[2] - screen->box[0], screen->box[3] - screen->box[1]);
    gl_set_float(program, "feather", screen->mask_feather);
    pass_fill();
    return true;
}

static void add_box(struct output *output, const struct wall_screen *screen, const double bounds[4]) {
    for (int side = 0; side < 4; side++) {
        output->boxes[output->box_count][side] = (float)(screen->box[side] - bounds[side % 2]);
    }
    output->box_count++;
}

static void find_overlaps(struct output *output, const struct placement *placement) {
    const struct wall *wall = placement->wall;
    output->deepest_overlap = wall_deepest_overlap(wall);
    output->box_count = 0;
    add_box(output, placement->screen, placement->bounds);
    for (int i = 0; i < wall->count && output->box_count < COUNT_OF(output->boxes); i++) {
        if (wall_screens_overlap(&wall->screens[i], placement->screen)) {
            add_box(output, &wall->screens[i], placement->bounds);
        }
    }
}

static bool follow_wall(struct output *output, const struct frame_context *frame, struct error *error) {
    if (!frame->placement->wall || output->stage == frame->stage) {
        return true;
    }
    output->stage = frame->stage;
    find_overlaps(output, frame->placement);
    return !frame->placement->screen->mask_points || draw_mask(output, frame, error);
}

// A round size, so that a tape can check it. Worked out on each GPU, it could differ between screens.
static double pattern_square(const double bounds[4]) {
    double shorter_side = fmin(bounds[2] - bounds[0], bounds[3] - bounds[1]);
    double square = 0.1;
    while (10 * square <= shorter_side / 4) {
        square *= 10;
    }
    return square;
}

static void set_wall(GLuint program, const struct output *output, const struct placement *placement,
                     double brightness) {
    const struct wall *wall = placement->wall;
    gl_set_float(program, "gamma", wall->gamma);
    gl_set_float(program, "pattern_square", pattern_square(placement->bounds));
    gl_set_vec3(program, "levels", brightness, placement->screen->brightness, wall->black_level);
    gl_set_float(program, "deepest_overlap", output->deepest_overlap);
    gl_set_int(program, "box_count", output->box_count);
    gl_set_vec4s(program, "boxes", output->box_count, (const float *)output->boxes);
    gl_set_vec2(program, "wall_size", placement->bounds[2] - placement->bounds[0],
                placement->bounds[3] - placement->bounds[1]);
}

// Turning or mirroring the picture only swaps its corners.
static bool has_keystone(const struct wall_screen *screen) {
    for (int i = 0; i < COUNT_OF(screen->corners); i++) {
        if (screen->corners[i] != 0 && screen->corners[i] != 1) {
            return true;
        }
    }
    return false;
}

// It runs for every pixel of the screen, whatever the quality, so it holds only what this screen needs.
static GLuint use_program(struct output *output, const struct placement *placement, GLuint picture,
                          struct error *error) {
    const struct wall *wall = placement->wall;
    const struct constant constants[] = {
        {"SHOWS_PATTERN", .value = !picture},
        {"HAS_OVERLAY", .value = picture && output->overlay},
        {"IS_WARPED", .value = wall && has_keystone(placement->screen)},
        {"OVERLAPS", .value = wall && output->box_count > 1},
        {"RAISES_BLACK", .value = wall && wall->black_level > 0},
        {"HAS_MASK", .value = wall && placement->screen->mask_points > 0},
        {0},
    };
    return lazy_program_use(&output->program, "shared/screen.vert", "output/output.frag", constants, error);
}

bool output_draw(struct output *output, const struct frame_context *frame, GLuint picture,
                 const struct gl_target *destination, struct error *error) {
    static const char *const rows[] = {"to_x", "to_y", "to_depth"};
    const struct placement *placement = frame->placement;
    if (!follow_wall(output, frame, error)) {
        return false;
    }
    GLuint program = use_program(output, placement, picture, error);
    if (!program) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        const double *row = placement->to_picture.m[i];
        gl_set_vec3(program, rows[i], row[0], row[1], row[2]);
    }
    if (placement->wall) {
        set_wall(program, output, placement, picture ? frame->brightness : 1);
    } else {
        gl_set_vec3(program, "levels", frame->brightness, 1, 0);
    }
    gl_set_texture(program, "mask", UNIT_SCREEN_MASK, output->mask.texture);
    const double *box = output->overlay_box;
    gl_set_vec4(program, "overlay_box", box[0], box[1], box[2], box[3]);
    gl_set_texture(program, "overlay", UNIT_STONE, output->overlay);
    gl_set_float(program, "sweep", fraction(frame->time / SWEEP_SECONDS));
    gl_set_texture(program, "source", UNIT_SOURCE, picture ? picture : output->name);
    gl_target_overwrite(destination);
    pass_fill();
    return true;
}

void output_destroy(struct output *output) {
    lazy_program_destroy(&output->program);
    lazy_program_destroy(&output->make_mask);
    gl_target_destroy(&output->mask);
    glDeleteTextures(1, &output->name);
}
