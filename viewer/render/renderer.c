#include "viewer/render/renderer.h"

#include "common/mem.h"
#include "viewer/render/canvas.h"
#include "viewer/render/shader_constants.h"
#include "viewer/render/water_passes.h"
#include "viewer/render/weather.h"

static const float night[] = {0.035F, 0.055F, 0.085F, 1};

static bool is_smooth(const struct frame_context *frame) {
    return !frame_is_faceted(frame);
}

static bool is_natural(const struct frame_context *frame) {
    return look_is_natural(&frame->shading->look);
}

static bool is_natural_in_perspective(const struct frame_context *frame) {
    return is_natural(frame) && frame->camera->perspective;
}

static bool is_natural_from_top(const struct frame_context *frame) {
    return is_natural(frame) && !frame->camera->perspective;
}

static bool is_smooth_mesh(const struct frame_context *frame) {
    return is_smooth(frame) && frame_has_mesh(frame);
}

static bool is_natural_mesh(const struct frame_context *frame) {
    return is_natural(frame) && frame_has_mesh(frame);
}

static bool has_no_mesh(const struct frame_context *frame) {
    return !frame_has_mesh(frame);
}

static bool shows_fish(const struct frame_context *frame) {
    return is_natural(frame) && frame_has_fish(frame);
}

static bool is_smooth_and_unbaked(const struct frame_context *frame) {
    return is_smooth(frame) && !frame_bakes_floor(frame);
}

static bool has_fish_over_baked_floor(const struct frame_context *frame) {
    return frame_bakes_floor(frame) && frame_has_fish(frame);
}

static bool has_marks(const struct frame_context *frame) {
    return frame->shading->marks.count > 0;
}

static bool needs_depth(const struct frame_context *frame) {
    return frame_is_faceted(frame) || frame_has_mesh(frame);
}

static bool needs_output_pass(const struct frame_context *frame) {
    return frame->placement->wall || frame->brightness < 1;
}

static bool fit_targets(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    bool uses_canvas = frame_scale(frame) != 1 || needs_output_pass(frame) ||
                       (needs_depth(frame) && renderer->destination->lacks_depth);
    renderer->picture = uses_canvas ? &renderer->canvas : renderer->destination;
    if (!canvas_fit(&renderer->canvas, frame, error) ||
        (uses_canvas && needs_depth(frame) && !gl_target_add_depth(&renderer->canvas, error))) {
        return false;
    }
    const struct frame_context water = frame_of_water(frame);
    if (!frame_enlarges_water(frame)) {
        gl_target_destroy(&renderer->small_water);
    } else if (!canvas_fit(&renderer->small_water, &water, error)) {
        return false;
    }
    if (!is_smooth_mesh(frame)) {
        gl_target_destroy(&renderer->distances);
        return true;
    }
    struct gl_texture_spec bits = {renderer->canvas.width, renderer->canvas.height, GL_R32UI, GL_RED_INTEGER,
                                   .type = GL_UNSIGNED_INT};
    return gl_target_fit(&renderer->distances, &bits, error) &&
           gl_target_add_depth(&renderer->distances, error);
}

static bool make_materials(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    return materials_prepare(&renderer->materials, frame, error);
}

static bool bake_floor(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return baked_floor_update(&renderer->baked_floor, frame, &renderer->materials, error);
}

static bool make_scenery(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return scenery_update(&renderer->scenery, frame, &renderer->materials, &renderer->canvas, error);
}

static bool classify_stage(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    struct classifier_input input = renderer_classifier_input(renderer);
    return classifier_find_squares(&renderer->classifier, frame, &input, &renderer->canvas, error);
}

static bool draw_caustics(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    bool ok = caustics_draw(&renderer->caustics, frame, &renderer->materials, error) &&
              bodies_draw_shadows(&renderer->bodies, frame, &renderer->materials, &renderer->caustics, error);
    if (ok) {
        caustics_finish(&renderer->caustics, frame);
    }
    return ok;
}

static bool draw_lamps(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return lamps_draw(&renderer->bodies.lamps, frame, error);
}

static bool draw_fish(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return bodies_draw_fish(&renderer->bodies, frame, &renderer->materials,
                            frame_is_pool(frame) ? &renderer->caustics : NULL, &renderer->canvas, error);
}

static bool begin_picture(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    (void)error;
    renderer_draw_blank(frame_enlarges_water(frame) ? &renderer->small_water : renderer->picture);
    if (needs_depth(frame)) {
        glClear(GL_DEPTH_BUFFER_BIT);
    }
    return true;
}

static bool overlay_land(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    if (!renderer->scenery.land.texture) {
        return true;
    }
    GLuint program =
        pass_begin(frame, &renderer->overlay, "classify/tiles.vert", "scenery/overlay.frag", error);
    if (program) {
        gl_set_texture(program, "scenery", UNIT_SOURCE, renderer->scenery.land.texture);
        lamps_bind(&renderer->bodies.lamps, frame, program);
        classifier_draw(&renderer->classifier, frame, program, PIXELS_LAND);
    }
    return program != 0;
}

static bool draw_floaters(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return bodies_draw_floaters(&renderer->bodies, frame, &renderer->materials, renderer->distances.texture,
                                error);
}

static bool overlay_plants(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    if (!renderer->scenery.plants.texture) {
        return true;
    }
    GLuint program =
        pass_begin(frame, &renderer->swaying, "classify/tiles.vert", "scenery/swaying.frag", error);
    if (program) {
        gl_set_texture(program, "scenery", UNIT_SOURCE, renderer->scenery.plants.texture);
        gl_set_texture(program, "sway", UNIT_SWAY, renderer->scenery.sway.texture);
        gl_set_filter(frame->quality->fine ? GL_LINEAR : GL_NEAREST);
        weather_bind_plants(frame, program);
        lamps_bind(&renderer->bodies.lamps, frame, program);
        classifier_draw(&renderer->classifier, frame, program, PIXELS_PLANTS);
    }
    return program != 0;
}

static bool draw_marks(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    const struct marks *marks = &frame->shading->marks;
    GLuint program = pass_begin(frame, &renderer->marks, "shared/screen.vert", "output/marks.frag", error);
    if (!program) {
        return false;
    }
    float vectors[MAX_MARKS][4] = {0};
    for (int i = 0; i < marks->count; i++) {
        vectors[i][0] = (float)marks->points[i][0] * frame->pond->width;
        vectors[i][1] = (float)marks->points[i][1] * frame->pond->height;
        vectors[i][2] = (float)(i + 1 == marks->current);
    }
    gl_set_vec4s(program, "marks", MAX_MARKS, (const float *)vectors);
    gl_set_int(program, "mark_count", marks->count);
    pass_fill();
    return true;
}

static bool deliver_picture(struct renderer *renderer, const struct frame_context *frame,
                            struct error *error) {
    const struct gl_target *picture = renderer->picture;
    const struct gl_target *destination = renderer->destination;
    if (needs_depth(frame)) {
        gl_target_forget_depth(picture);
    }
    if (needs_output_pass(frame)) {
        return output_draw(&renderer->output, frame, picture->texture, destination, error);
    }
    return picture == destination || canvas_stretch(picture, destination, &renderer->stretch, error);
}

// A frame, in order. It enters each target once, clearing or overwriting it, since a tiled GPU would
// otherwise have to load that from memory.
static const struct pass {
    bool (*draw)(struct renderer *renderer, const struct frame_context *frame, struct error *error);
    bool (*is_needed)(const struct frame_context *frame); // NULL for always
    bool blends; // over what is there, with colours that are multiplied by their alpha
} passes[] = {
    // These keep what they make, and mostly find it made.
    {.draw = make_materials},
    {.draw = fit_targets},
    {.draw = bake_floor},
    {.draw = make_scenery, .blends = true},
    {.draw = classify_stage, .is_needed = has_no_mesh},
    // These draw textures for the water's shader.
    {.draw = draw_caustics, .is_needed = frame_is_pool},
    {.draw = draw_lamps, .is_needed = is_natural},
    {.draw = draw_fish, .is_needed = shows_fish, .blends = true},
    {.draw = water_draw_distances, .is_needed = is_smooth_mesh},
    // These draw the picture, which stays bound.
    {.draw = begin_picture},
    {.draw = water_draw_facets, .is_needed = frame_is_faceted},
    {.draw = water_classify, .is_needed = is_smooth_mesh},
    {.draw = water_draw_smooth, .is_needed = is_smooth_and_unbaked},
    {.draw = water_draw_baked, .is_needed = frame_bakes_floor},
    {.draw = water_overlay_fish, .is_needed = has_fish_over_baked_floor, .blends = true},
    {.draw = water_draw_land_and_sky, .is_needed = is_natural_mesh, .blends = true},
    {.draw = overlay_land, .is_needed = is_natural_in_perspective, .blends = true},
    {.draw = draw_floaters, .is_needed = is_natural, .blends = true},
    {.draw = overlay_land, .is_needed = is_natural_from_top, .blends = true},
    {.draw = overlay_plants, .is_needed = is_natural, .blends = true},
    {.draw = draw_marks, .is_needed = has_marks, .blends = true},
    {.draw = deliver_picture},
};

bool renderer_draw(struct renderer *renderer, const struct frame_context *frame,
                   const struct gl_target *destination, struct error *error) {
    if (placement_shows_pattern(frame->placement)) {
        return output_draw(&renderer->output, frame, 0, destination, error);
    }
    renderer->destination = destination;
    bool ok = true;
    for (const struct pass *pass = passes; ok && pass < passes + COUNT_OF(passes); pass++) {
        if (pass->is_needed && !pass->is_needed(frame)) {
            continue;
        }
        if (pass->blends) {
            glEnable(GL_BLEND);
            glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
        }
        ok = pass->draw(renderer, frame, error);
        glDisable(GL_BLEND);
    }
    return ok;
}

bool renderer_get_ahead(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    bool ok = make_materials(renderer, frame, error);
    glFlush();
    return ok;
}

bool renderer_has_work_left(const struct renderer *renderer) {
    return renderer->materials.has_drafts || user_pictures_are_arriving(&renderer->materials.pictures) ||
           renderer->baked_floor.rows_left > 0;
}

bool renderer_is_catching_up(const struct renderer *renderer) {
    return scenery_is_catching_up(&renderer->scenery) || renderer->baked_floor.sweep.left > 0 ||
           materials_are_catching_up(&renderer->materials);
}

void renderer_draw_blank(const struct gl_target *destination) {
    gl_target_bind(destination);
    glClearBufferfv(GL_COLOR, 0, night);
}

void renderer_destroy(struct renderer *renderer) {
    materials_destroy(&renderer->materials);
    scenery_destroy(&renderer->scenery);
    baked_floor_destroy(&renderer->baked_floor);
    lazy_program_destroy(&renderer->baked_water);
    lazy_program_destroy(&renderer->baked_fish);
    gl_target_destroy(&renderer->small_water);
    bodies_destroy(&renderer->bodies);
    caustics_destroy(&renderer->caustics);
    for (int style = 0; style < STYLE_COUNT; style++) {
        lazy_program_destroy(&renderer->water[style]);
    }
    lazy_program_destroy(&renderer->distance);
    lazy_program_destroy(&renderer->overlay);
    lazy_program_destroy(&renderer->swaying);
    lazy_program_destroy(&renderer->marks);
    lazy_program_destroy(&renderer->stretch);
    classifier_destroy(&renderer->classifier);
    gl_target_destroy(&renderer->distances);
    lazy_program_destroy(&renderer->land);
    lazy_program_destroy(&renderer->backdrop);
    output_destroy(&renderer->output);
    gl_target_destroy(&renderer->canvas);
    *renderer = (struct renderer){0};
}
