#include "viewer/render/scenery.h"

static const struct strips plant_strips = {.rows = 26, .cells = 6}; // a row for each leaf

static GLuint begin(struct lazy_program *lazy, const char *fragment, const struct frame_context *frame,
                    const struct materials *materials, struct error *error) {
    GLuint program = pass_begin(frame, lazy, "shared/screen.vert", fragment, error);
    if (program) {
        materials_bind(materials, frame, program);
        // It goes unread, but two kinds of sampler may not share a unit.
        gl_set_texture(program, "distances", UNIT_DISTANCES, 0);
    }
    return program;
}

static bool fill(struct lazy_program *lazy, const char *fragment, const struct frame_context *frame,
                 const struct materials *materials, struct error *error) {
    GLuint program = begin(lazy, fragment, frame, materials, error);
    if (program) {
        pass_fill();
    }
    return program != 0;
}

static bool draw_plants(struct scenery *scenery, const struct frame_context *frame, struct error *error) {
    GLuint program = pass_begin(frame, &scenery->plants, "scenery/plant.vert", "scenery/plant.frag", error);
    for (int shadows = 1; program && shadows >= 0; shadows--) {
        gl_set_int(program, "shadows", shadows);
        pass_draw_poses(program, frame->plants, plant_strips);
    }
    return program != 0;
}

// Leaves it bound and clear.
static bool begin_layer(struct gl_target *layer, const struct gl_target *canvas, struct error *error) {
    struct gl_texture_spec spec = {canvas->width, canvas->height,   GL_RGBA8,
                                   GL_RGBA,       GL_UNSIGNED_BYTE, .smooth = true};
    if (!gl_target_fit(layer, &spec, error)) {
        return false;
    }
    gl_target_clear(layer);
    return true;
}

static bool bake_floor(struct scenery *scenery, const struct frame_context *frame,
                       const struct materials *materials, const struct gl_target *canvas,
                       struct error *error) {
    struct frame_context near = *frame;
    near.near = true;
    for (int of_water = 0; of_water < 2; of_water++) {
        GLuint program;
        if (!begin_layer(of_water ? &scenery->water : &scenery->floor, canvas, error) ||
            !(program = begin(&scenery->bake, "water/bake_floor.frag", &near, materials, error))) {
            return false;
        }
        gl_set_int(program, "of_water", of_water);
        pass_fill();
    }
    return true;
}

bool scenery_update(struct scenery *scenery, const struct frame_context *frame,
                    const struct materials *materials, const struct gl_target *canvas, struct error *error) {
    if (scenery->stage == frame->stage) {
        return true;
    }
    scenery->stage = frame->stage;
    bool from_top = !frame->camera->perspective;
    if (!frame_bakes_floor(frame)) {
        gl_target_destroy(&scenery->floor);
        gl_target_destroy(&scenery->water);
    } else if (!bake_floor(scenery, frame, materials, canvas, error)) {
        return false;
    }
    bool ok = true;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    if (frame_has_ground(frame) && (from_top || frame->plants->size)) {
        ok = begin_layer(&scenery->front, canvas, error) &&
             (!from_top || fill(&scenery->land, "scenery/land.frag", frame, materials, error)) &&
             (!frame->plants->size || draw_plants(scenery, frame, error));
    } else {
        gl_target_destroy(&scenery->front);
    }
    if (!from_top && !frame_has_mesh(frame)) {
        ok = ok && begin_layer(&scenery->behind, canvas, error) &&
             fill(&scenery->land, "scenery/land.frag", frame, materials, error) &&
             fill(&scenery->backdrop, "scenery/backdrop.frag", frame, materials, error);
    } else {
        gl_target_destroy(&scenery->behind);
    }
    glDisable(GL_BLEND);
    return ok;
}

void scenery_bind(const struct scenery *scenery, GLuint program) {
    if (scenery->floor.texture) {
        gl_set_texture(program, "baked_floor", UNIT_BAKED_FLOOR, scenery->floor.texture);
        gl_set_texture(program, "baked_water", UNIT_BAKED_WATER, scenery->water.texture);
    }
}

void scenery_destroy(struct scenery *scenery) {
    gl_target_destroy(&scenery->floor);
    gl_target_destroy(&scenery->water);
    lazy_program_destroy(&scenery->bake);
    gl_target_destroy(&scenery->front);
    gl_target_destroy(&scenery->behind);
    lazy_program_destroy(&scenery->land);
    lazy_program_destroy(&scenery->backdrop);
    lazy_program_destroy(&scenery->plants);
}
