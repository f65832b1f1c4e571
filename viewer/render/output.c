#include "viewer/render/output.h"

#include "common/maths.h"

#define SWEEP_SECONDS 4.0

void output_set_name(struct output *output, const uint8_t *ink, int width, int height) {
    glDeleteTextures(1, &output->name);
    output->name = gl_texture(&(struct gl_texture_spec){width, height, GL_R8, GL_RED, GL_UNSIGNED_BYTE, ink,
                                                        .smooth = true, .mipmaps = true});
}

static void set_boxes(GLuint program, const struct placement *placement) {
    const struct wall *wall = placement->wall;
    float boxes[1 + WALL_MAX_OVERLAPS][4];
    int count = 0;
    for (int i = -1; i < wall->count && count <= WALL_MAX_OVERLAPS; i++) {
        const struct wall_screen *screen = i < 0 ? placement->screen : &wall->screens[i];
        if (i < 0 || wall_screens_overlap(screen, placement->screen)) {
            for (int side = 0; side < 4; side++) {
                boxes[count][side] = (float)(screen->box[side] - placement->bounds[side % 2]);
            }
            count++;
        }
    }
    gl_set_int(program, "box_count", count);
    gl_set_vec4s(program, "boxes", count, (const float *)boxes);
    gl_set_vec2(program, "wall_size", placement->bounds[2] - placement->bounds[0],
                placement->bounds[3] - placement->bounds[1]);
}

bool output_draw(struct output *output, const struct pass *pass, GLuint picture, struct error *error) {
    static const char *const rows[] = {"to_x", "to_y", "to_depth"};
    const struct placement *placement = pass->placement;
    GLuint program = pass_begin(pass, &output->program, "screen.vert", "output.frag", error);
    if (!program) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        const double *row = placement->to_picture.m[i];
        gl_set_vec3(program, rows[i], row[0], row[1], row[2]);
    }
    set_boxes(program, placement);
    gl_set_float(program, "gamma", placement->wall->gamma);
    gl_set_float(program, "sweep", fraction(pass->time / SWEEP_SECONDS));
    gl_set_int(program, "shows_pattern", !picture);
    gl_set_texture(program, "source", UNIT_SOURCE, picture ? picture : output->name);
    int width = pass->width;
    int height = pass->height;
    placement_turn(placement, &width, &height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, width, height);
    pass_fill();
    return true;
}

void output_destroy(struct output *output) {
    lazy_program_destroy(&output->program);
    glDeleteTextures(1, &output->name);
}
