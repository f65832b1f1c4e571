#include "viewer/render/lamps.h"

#include "common/maths.h"
#include "viewer/render/visible_area.h"

#define RAYS_TO_A_TEXEL 3 // of the caustics', along a side
#define DARKEST 0.05      // light on the ground counts as at least this, or lamps would show only its noise

static void find_colour(struct lamps *lamps, const struct buffer *list) {
    const struct pose *lanterns = (const struct pose *)list->data;
    size_t count = list->size / sizeof *lanterns;
    for (int c = 0; c < 3; c++) {
        lamps->colour[c] = 0;
        for (size_t i = 0; i < count; i++) {
            lamps->colour[c] += lanterns[i].colour[c] / (float)count;
        }
    }
}

bool lamps_draw(struct lamps *lamps, const struct frame_context *frame, struct error *error) {
    const struct buffer *lanterns = &frame->poses->lists[POSES_LANTERNS];
    find_colour(lamps, lanterns);
    if (!lanterns->size) {
        return true;
    }
    double box[4];
    visible_area_floor(frame, box);
    double width = box[2] - box[0];
    double height = box[3] - box[1];
    double texel = RAYS_TO_A_TEXEL * fmax(width, height) / frame->quality->light_rays;
    struct gl_texture_spec spec = {(int)ceil(width / texel),
                                   (int)ceil(height / texel),
                                   GL_RGB10_A2,
                                   GL_RGBA,
                                   GL_UNSIGNED_INT_2_10_10_10_REV,
                                   .smooth = true};
    lamps->place[0] = (float)box[0];
    lamps->place[1] = (float)box[1];
    lamps->place[2] = (float)(1 / width);
    lamps->place[3] = (float)(1 / height);
    if (!gl_target_fit(&lamps->light, &spec, error)) {
        return false;
    }
    GLuint program = pass_begin(frame, &lamps->program, "lanterns/lamp.vert", "lanterns/lamp.frag", error);
    if (program) {
        gl_set_vec4s(program, "lamps_place", 1, lamps->place);
        gl_target_clear(&lamps->light);
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE);
        pass_draw_poses(program, lanterns, (struct strips){.rows = 1, .cells = 1});
        glDisable(GL_BLEND);
    }
    return program != 0;
}

void lamps_bind(const struct lamps *lamps, const struct frame_context *frame, GLuint program) {
    if (!frame->has_night_lights) {
        return;
    }
    double day[3];
    daylight_on_ground(&frame->shading->look, day);
    const float *colour = lamps->colour;
    gl_set_texture(program, "lamps_texture", UNIT_LAMPS, lamps->light.texture);
    gl_set_vec4s(program, "lamps_place", 1, lamps->place);
    gl_set_vec3(program, "lamp_colour", colour[0], colour[1], colour[2]);
    gl_set_vec3(program, "lamp_gain", colour[0] / fmax(day[0], DARKEST), colour[1] / fmax(day[1], DARKEST),
                colour[2] / fmax(day[2], DARKEST));
}

void lamps_destroy(struct lamps *lamps) {
    gl_target_destroy(&lamps->light);
    lazy_program_destroy(&lamps->program);
}
