#include "viewer/render/scenery.h"

#include "common/maths.h"

enum {
    SWAY_DIVISOR = 4 // of the picture's sides
};

static const struct strips plant_strips = {.rows = 26, .cells = 6}; // a row for each leaf

static bool fill(struct lazy_program *lazy, const char *fragment, const struct frame_context *frame,
                 const struct materials *materials, struct error *error) {
    GLuint program = pass_begin(frame, lazy, "shared/screen.vert", fragment, error);
    if (program) {
        materials_bind(materials, frame, program);
        // It goes unread, but two kinds of sampler may not share a unit.
        gl_set_texture(program, "distances", UNIT_DISTANCES, 0);
        pass_fill();
    }
    return program != 0;
}

// Destroys a layer that is not needed.
static bool fit_layer(struct gl_target *layer, bool is_needed, int width, int height, struct error *error) {
    struct gl_texture_spec spec = {width, height, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, .smooth = true};
    if (!is_needed) {
        gl_target_destroy(layer);
    }
    return !is_needed || gl_target_fit(layer, &spec, error);
}

static bool fit_layers(struct scenery *scenery, const struct frame_context *frame, int width, int height,
                       struct error *error) {
    bool has_land = frame->camera->perspective ? !frame_has_mesh(frame) : frame_has_ground(frame);
    bool has_plants = frame_has_ground(frame) && frame->plants->size;
    return fit_layer(&scenery->land, has_land, width, height, error) &&
           fit_layer(&scenery->plants, has_plants, width, height, error) &&
           fit_layer(&scenery->sway, has_plants, width / SWAY_DIVISOR + 1, height / SWAY_DIVISOR + 1, error);
}

static bool draw_land(struct scenery *scenery, const struct frame_context *frame,
                      const struct materials *materials, struct band band, struct error *error) {
    pass_begin_band(&scenery->land, band);
    gl_target_clear(&scenery->land);
    bool ok = fill(&scenery->draw_land, "scenery/land.frag", frame, materials, error) &&
              (!frame->camera->perspective ||
               fill(&scenery->draw_backdrop, "scenery/backdrop.frag", frame, materials, error));
    pass_end_band();
    return ok;
}

// The work between two shares of the whole: all the shadows come first, and then all the plants.
static bool draw_plants(struct scenery *scenery, const struct frame_context *frame,
                        const struct gl_target *layer, double from, double to, struct error *error) {
    GLuint program =
        pass_begin(frame, &scenery->draw_plants, "scenery/plant.vert", "scenery/plant.frag", error);
    if (from == 0) {
        gl_target_clear(layer);
    } else {
        gl_target_bind(layer);
    }
    size_t count = frame->plants->size / sizeof(struct pose);
    for (int half = 0; program && half < 2; half++) {
        size_t first = (size_t)((double)count * clamp(2 * from - half, 0, 1));
        size_t end = (size_t)((double)count * clamp(2 * to - half, 0, 1));
        struct buffer some = {.data = frame->plants->data + first * sizeof(struct pose),
                              .size = (end - first) * sizeof(struct pose)};
        gl_set_int(program, "shadows", half == 0);
        pass_draw_poses(program, &some, plant_strips);
    }
    return program != 0;
}

static bool relight_plants(struct scenery *scenery, const struct frame_context *frame, struct error *error) {
    scenery->plants_are_stale |= frame->relighting.has_changed;
    if (!scenery->plants_are_stale && scenery->plants_done == 0) {
        gl_target_destroy(&scenery->next_plants);
        return true;
    }
    if (frame->relighting.laps == 0) {
        return true;
    }
    double from = frame->relighting.laps >= 1 ? 0 : scenery->plants_done;
    double to = fmin(from + frame->relighting.laps, 1);
    scenery->plants_are_stale &= from > 0;
    scenery->plants_done = to < 1 ? to : 0;
    if (!fit_layer(&scenery->next_plants, true, scenery->plants.width, scenery->plants.height, error) ||
        !draw_plants(scenery, frame, &scenery->next_plants, from, to, error)) {
        return false;
    }
    if (to == 1) {
        const struct gl_target old = scenery->plants;
        scenery->plants = scenery->next_plants;
        scenery->next_plants = old;
    }
    return true;
}

static bool draw_sway(struct scenery *scenery, const struct frame_context *frame, struct error *error) {
    GLuint program =
        pass_begin(frame, &scenery->draw_sway, "scenery/make_sway.vert", "scenery/make_sway.frag", error);
    if (program) {
        gl_target_clear(&scenery->sway);
        pass_draw_poses(program, frame->plants, (struct strips){.rows = 1, .cells = 1});
    }
    return program != 0;
}

// Of the materials that the land is drawn with.
static unsigned revision_of(const struct materials *materials, const struct frame_context *frame) {
    const struct made_material *made = materials->made;
    return made[MATERIAL_STONE].revision + made[MATERIAL_GRASS].revision +
           (frame->camera->perspective ? made[MATERIAL_SKY].revision : 0);
}

bool scenery_update(struct scenery *scenery, const struct frame_context *frame,
                    const struct materials *materials, const struct gl_target *canvas, struct error *error) {
    struct band band = sweep_next(&scenery->sweep, frame->relighting, canvas->height);
    bool is_new = scenery->stage != frame->stage;
    if (is_new) {
        scenery->stage = frame->stage;
        scenery->plants_are_stale = false;
        scenery->plants_done = 0;
        if (!fit_layers(scenery, frame, canvas->width, canvas->height, error)) {
            return false;
        }
    }
    if (is_new || scenery->materials != revision_of(materials, frame)) {
        scenery->materials = revision_of(materials, frame);
        band = (struct band){0, canvas->height};
    }
    bool ok =
        band.first == band.end || !scenery->land.texture || draw_land(scenery, frame, materials, band, error);
    if (ok && scenery->plants.texture) {
        ok = is_new ? draw_plants(scenery, frame, &scenery->plants, 0, 1, error) &&
                          draw_sway(scenery, frame, error)
                    : relight_plants(scenery, frame, error);
    }
    return ok;
}

bool scenery_is_catching_up(const struct scenery *scenery) {
    return scenery->sweep.left > 0 || scenery->plants_are_stale || scenery->plants_done > 0;
}

void scenery_destroy(struct scenery *scenery) {
    gl_target_destroy(&scenery->land);
    gl_target_destroy(&scenery->plants);
    gl_target_destroy(&scenery->next_plants);
    gl_target_destroy(&scenery->sway);
    lazy_program_destroy(&scenery->draw_land);
    lazy_program_destroy(&scenery->draw_backdrop);
    lazy_program_destroy(&scenery->draw_plants);
    lazy_program_destroy(&scenery->draw_sway);
}
