#include "viewer/render/output.h"

#include "common/maths.h"

#define SWEEP_SECONDS 4.0

void output_set_name(struct output *output, const uint8_t *ink, int width, int height) {
    glDeleteTextures(1, &output->name);
    output->name = gl_texture(&(struct gl_texture_spec){width, height, GL_R8, GL_RED, GL_UNSIGNED_BYTE, ink,
                                                        .smooth = true, .mipmaps = true});
}

static void set_boxes(GLuint program, const struct mount *mount) {
    const struct wall *wall = mount->wall;
    float boxes[1 + WALL_MAX_OVERLAPS][4];
    int count = 0;
    for (int i = -1; i < wall->count && count <= WALL_MAX_OVERLAPS; i++) {
        const struct wall_screen *screen = i < 0 ? mount->screen : &wall->screens[i];
        if (i < 0 || wall_screens_overlap(screen, mount->screen)) {
            for (int side = 0; side < 4; side++) {
                boxes[count][side] = (float)(screen->box[side] - mount->bounds[side % 2]);
            }
            count++;
        }
    }
    gl_set_int(program, "box_count", count);
    gl_set_vec4s(program, "boxes", count, (const float *)boxes);
    gl_set_vec2(program, "wall_size", mount->bounds[2] - mount->bounds[0],
                mount->bounds[3] - mount->bounds[1]);
}

bool output_draw(struct output *output, const struct pass *pass, GLuint picture, struct error *error) {
    static const char *const rows[] = {"to_x", "to_y", "to_depth"};
    const struct mount *mount = pass->mount;
    GLuint program = pass_begin(pass, &output->program, "screen.vert", "output.frag", error);
    if (!program) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        const double *row = mount->to_picture.m[i];
        gl_set_vec3(program, rows[i], row[0], row[1], row[2]);
    }
    set_boxes(program, mount);
    gl_set_float(program, "gamma", mount->wall->gamma);
    gl_set_float(program, "sweep", fraction(pass->time / SWEEP_SECONDS));
    gl_set_int(program, "shows_pattern", !picture);
    gl_set_texture(program, "source", UNIT_SOURCE, picture ? picture : output->name);
    int width = pass->width;
    int height = pass->height;
    mount_turn(mount, &width, &height);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, width, height);
    pass_fill();
    return true;
}

void output_destroy(struct output *output) {
    lazy_program_destroy(&output->program);
    glDeleteTextures(1, &output->name);
}
