#include "viewer/render/scenery.h"

static const struct strips plant_strips = {.rows = 26, .cells = 6}; // a row for each leaf

bool scenery_is_needed(const struct pass *pass) {
    return pass_has_ground(pass) && (!pass->camera->perspective || pass->plants->size);
}

static bool draw_land(struct scenery *scenery, const struct pass *pass, const struct materials *materials,
                      struct error *error) {
    GLuint program = pass_begin(pass, &scenery->land, "screen.vert", "land.frag", error);
    if (program) {
        materials_bind(materials, pass, program);
        gl_set_int(program, "distances", UNIT_DISTANCES);
        pass_fill();
    }
    return program != 0;
}

static bool draw_plants(struct scenery *scenery, const struct pass *pass, struct error *error) {
    GLuint program = pass_begin(pass, &scenery->plants, "plant.vert", "plant.frag", error);
    for (int shadows = 1; program && shadows >= 0; shadows--) {
        gl_set_int(program, "shadows", shadows);
        pass_draw_poses(program, pass->plants, plant_strips);
    }
    return program != 0;
}

bool scenery_update(struct scenery *scenery, const struct pass *pass, const struct materials *materials,
                    const struct gl_target *canvas, struct error *error) {
    struct gl_target *picture = &scenery->picture;
    struct gl_texture_spec spec = {canvas->width, canvas->height, GL_RGBA8, GL_RGBA,
                                   .type = GL_UNSIGNED_BYTE};
    if (picture->width == spec.width && picture->height == spec.height) {
        if (scenery->stage == pass->stage) {
            return true;
        }
    } else if (!gl_target_init(picture, &spec, error)) {
        return false;
    }
    scenery->stage = pass->stage;
    gl_target_clear(picture);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    bool ok = (pass->camera->perspective || draw_land(scenery, pass, materials, error)) &&
              (!pass->plants->size || draw_plants(scenery, pass, error));
    glDisable(GL_BLEND);
    return ok;
}

bool scenery_draw(struct scenery *scenery, const struct pass *pass, struct error *error) {
    GLuint program = pass_begin(pass, &scenery->overlay, "screen.vert", "overlay.frag", error);
    if (program) {
        gl_set_texture(program, "scenery", UNIT_SOURCE, scenery->picture.texture);
        pass_fill();
    }
    return program != 0;
}

void scenery_destroy(struct scenery *scenery) {
    gl_target_destroy(&scenery->picture);
    lazy_program_destroy(&scenery->land);
    lazy_program_destroy(&scenery->plants);
    lazy_program_destroy(&scenery->overlay);
}
