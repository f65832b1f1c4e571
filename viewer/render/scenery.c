#include "viewer/render/scenery.h"

static const struct strips plant_strips = {.rows = 26, .cells = 6}; // a row for each leaf

static bool fill(struct lazy_program *lazy, const char *fragment, const struct pass *pass,
                 const struct materials *materials, struct error *error) {
    GLuint program = pass_begin(pass, lazy, "screen.vert", fragment, error);
    if (program) {
        materials_bind(materials, pass, program);
        gl_set_int(program, "distances",
                   UNIT_DISTANCES); // unread, but two kinds of sampler may not share a unit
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

// Leaves it bound and clear.
static bool begin_layer(struct gl_target *layer, const struct gl_target *canvas, struct error *error) {
    struct gl_texture_spec spec = {canvas->width, canvas->height, GL_RGBA8, GL_RGBA,
                                   .type = GL_UNSIGNED_BYTE};
    if (layer->width != spec.width || layer->height != spec.height) {
        return gl_target_init(layer, &spec, error);
    }
    gl_target_clear(layer);
    return true;
}

bool scenery_update(struct scenery *scenery, const struct pass *pass, const struct materials *materials,
                    const struct gl_target *canvas, struct error *error) {
    if (scenery->stage == pass->stage) {
        return true;
    }
    scenery->stage = pass->stage;
    bool from_top = !pass->camera->perspective;
    bool ok = true;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    if (pass_has_ground(pass) && (from_top || pass->plants->size)) {
        ok = begin_layer(&scenery->front, canvas, error) &&
             (!from_top || fill(&scenery->land, "land.frag", pass, materials, error)) &&
             (!pass->plants->size || draw_plants(scenery, pass, error));
    } else {
        gl_target_destroy(&scenery->front);
    }
    if (!from_top && !pass_has_mesh(pass)) {
        ok = ok && begin_layer(&scenery->behind, canvas, error) &&
             fill(&scenery->land, "land.frag", pass, materials, error) &&
             fill(&scenery->backdrop, "backdrop.frag", pass, materials, error);
    } else {
        gl_target_destroy(&scenery->behind);
    }
    glDisable(GL_BLEND);
    return ok;
}

void scenery_destroy(struct scenery *scenery) {
    gl_target_destroy(&scenery->front);
    gl_target_destroy(&scenery->behind);
    lazy_program_destroy(&scenery->land);
    lazy_program_destroy(&scenery->backdrop);
    lazy_program_destroy(&scenery->plants);
}
