#include "viewer/render/renderer.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"
#include "viewer/render/weather.h"

// In pixels to a cell or a texel, above which the pool enlarges it by a spline.
#define SURFACE_SPLINE 2.2
#define LIGHT_SPLINE 1.6
#define BAKED_LIGHT_SPLINE 2.2
#define LEAST_CELL 0.7 // pixels. From the top, finer cells are merged before they are uploaded
enum {
    MAX_AUTOMATIC_FACETS = 128,
    MAX_HALVINGS = 3,
};

static const char *const fragments[STYLE_COUNT] = {
    [STYLE_POOL] = "water/pool.frag",       [STYLE_OCEAN] = "water/ocean.frag",
    [STYLE_FACETS] = "water/facets.frag",   [STYLE_WIREFRAME] = "water/wireframe.frag",
    [STYLE_HEIGHTS] = "water/heights.frag", [STYLE_NORMALS] = "water/normals.frag",
};

static const float night[] = {0.035F, 0.055F, 0.085F, 1};

static bool is_faceted(const struct frame_context *frame) {
    enum style style = frame->shading->look.style;
    return style == STYLE_FACETS || style == STYLE_WIREFRAME;
}

static bool is_smooth(const struct frame_context *frame) {
    return !is_faceted(frame);
}

static bool is_pool(const struct frame_context *frame) {
    return frame->shading->look.style == STYLE_POOL;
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
    return is_faceted(frame) || frame_has_mesh(frame);
}

static bool needs_output_pass(const struct frame_context *frame) {
    return frame->placement->wall || frame->brightness < 1;
}

bool renderer_needs_only_slopes(const struct frame_context *frame) {
    return is_pool(frame) && !frame->camera->perspective && !frame->quality->lavish &&
           !look_glows(&frame->shading->look);
}

struct height_detail renderer_surface_detail(const struct frame_context *frame, float cell) {
    if (frame->camera->perspective) {
        return (struct height_detail){.mipmaps = HEIGHT_MAP_MIPMAPS};
    }
    const struct frame_context water = frame_of_water(frame);
    double pixel = frame_pixel_size(&water);
    struct height_detail detail = {0};
    while (!frame->placement->wall && is_smooth(frame) && cell < LEAST_CELL * pixel &&
           detail.halvings < MAX_HALVINGS) {
        cell *= 2;
        detail.halvings++;
    }
    if (frame_blends_levels(frame)) {
        detail.mipmaps = fmax(pixel, LEAST_CELL * caustics_spacing(frame)) > cell ? HEIGHT_MAP_MIPMAPS : 0;
        return detail;
    }
    double coarsest = round(log2(fmax(pixel, LEAST_CELL * caustics_spacing(frame)) / cell));
    detail.mipmaps = (int)clamp(coarsest, 0, HEIGHT_MAP_MIPMAPS);
    detail.slopes_only = renderer_needs_only_slopes(frame);
    return detail;
}

// A scaled one is even, since an odd side can turn off the Raspberry Pi's early depth test.
static int canvas_side(int side, double scale) {
    return scale == 1 ? side : 2 * max_int((int)(scale * side / 2), 1);
}

static bool fit_canvas(struct gl_target *canvas, const struct frame_context *frame, struct error *error) {
    double scale = frame_scale(frame);
    struct gl_texture_spec spec = {.width = canvas_side(frame->width, scale),
                                   .height = canvas_side(frame->height, scale),
                                   .internal = GL_RGBA8,
                                   .format = GL_RGBA,
                                   .type = GL_UNSIGNED_BYTE,
                                   .smooth = true};
    return gl_target_fit(canvas, &spec, error);
}

static bool fit_targets(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    bool uses_canvas = frame_scale(frame) != 1 || needs_output_pass(frame);
    renderer->picture = uses_canvas ? &renderer->canvas : renderer->destination;
    if (!fit_canvas(&renderer->canvas, frame, error) ||
        (uses_canvas && needs_depth(frame) && !gl_target_add_depth(&renderer->canvas, error))) {
        return false;
    }
    const struct frame_context water = frame_of_water(frame);
    if (!frame_enlarges_water(frame)) {
        gl_target_destroy(&renderer->small_water);
    } else if (!fit_canvas(&renderer->small_water, &water, error)) {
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

static struct classifier_input classifier_input(const struct renderer *renderer) {
    return (struct classifier_input){.distances = renderer->distances.texture,
                                     .land = renderer->scenery.land.texture,
                                     .plants = renderer->scenery.plants.texture};
}

static bool classify_stage(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    struct classifier_input input = classifier_input(renderer);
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
                            is_pool(frame) ? &renderer->caustics : NULL, &renderer->canvas, error);
}

static void draw_mesh(GLuint program, int columns, int rows) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    pass_draw_lattice(program, columns, rows);
    glDisable(GL_DEPTH_TEST);
}

static bool draw_distances(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    GLuint program = pass_begin(frame, &renderer->distance, "water/water.vert", "water/distance.frag", error);
    if (program) {
        double spacing = fmaxf(frame->pond->width, frame->pond->height) / (float)frame->quality->mesh;
        gl_target_bind(&renderer->distances);
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
        glClear(GL_DEPTH_BUFFER_BIT);
        draw_mesh(program, (int)(frame->pond->width / spacing) + 2 * OUTER_ROWS + 2,
                  (int)(frame->pond->height / spacing) + 2 * OUTER_ROWS + 2);
        gl_target_forget_depth(&renderer->distances);
    }
    return program != 0;
}

static bool begin_picture(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    (void)error;
    renderer_draw_blank(frame_enlarges_water(frame) ? &renderer->small_water : renderer->picture);
    if (needs_depth(frame)) {
        glClear(GL_DEPTH_BUFFER_BIT);
    }
    return true;
}

static bool draw_facets(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    const struct look *look = &frame->shading->look;
    const struct height_map *surface = frame->surface;
    GLuint program =
        pass_begin(frame, &renderer->water[look->style], "water/facets.vert", fragments[look->style], error);
    if (program) {
        int fewest =
            (max_int(surface->columns, surface->rows) + MAX_AUTOMATIC_FACETS - 1) / MAX_AUTOMATIC_FACETS;
        int cells = look->facet_cells ? look->facet_cells : fewest;
        gl_set_float(program, "facet_cells", cells);
        // One more on every side takes the mesh right to the pond's edge.
        draw_mesh(program, (surface->columns - 1) / cells + 3, (surface->rows - 1) / cells + 3);
    }
    return program != 0;
}

static bool classify_water(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    struct classifier_input input = classifier_input(renderer);
    return classifier_fill_depths(&renderer->classifier, frame, &input, error);
}

static void bind_for_water(const struct renderer *renderer, const struct frame_context *frame,
                           GLuint program) {
    materials_bind(&renderer->materials, frame, program);
    caustics_bind(&renderer->caustics, frame, program);
    bodies_bind(&renderer->bodies, frame, program);
    weather_bind_water(frame, program);
    gl_set_texture(program, "distances", UNIT_DISTANCES, renderer->distances.texture);
}

static bool fill(struct renderer *renderer, const struct frame_context *frame, struct lazy_program *lazy,
                 const char *fragment, enum pixel_class kind, struct error *error) {
    GLuint program = pass_begin(frame, lazy, "classify/tiles.vert", fragment, error);
    if (program) {
        bind_for_water(renderer, frame, program);
        if (lazy == &renderer->water[STYLE_POOL]) { // other shaders find the canopy on that unit
            height_map_bind(frame->broad, program, HEIGHT_MAP_NAMES("broad"), UNIT_BROAD);
        }
        classifier_draw(&renderer->classifier, frame, program, kind);
    }
    return program != 0;
}

// A copy that says which textures the water's shader should enlarge by a spline.
static struct frame_context with_splines(const struct renderer *renderer, const struct frame_context *frame) {
    struct frame_context water = frame_of_water(frame);
    double pixel = frame_pixel_size(&water);
    double cell = height_map_cell(frame->surface);
    if (!is_pool(frame)) {
        water.magnified = !frame->camera->perspective && pixel <= cell;
        return water;
    }
    double light_texel = renderer->caustics.place[2] / (double)renderer->caustics.blurred.width;
    double light_spline = frame_bakes_floor(frame) ? BAKED_LIGHT_SPLINE : LIGHT_SPLINE;
    water.magnified = frame->quality->lavish || cell > SURFACE_SPLINE * pixel;
    water.light_magnified = frame->quality->lavish || light_texel > light_spline * pixel;
    return water;
}

static bool draw_water(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    enum style style = frame->shading->look.style;
    const struct frame_context open = with_splines(renderer, frame);
    struct frame_context near = open;
    near.near = true;
    return fill(renderer, &open, &renderer->water[style], fragments[style], PIXELS_OPEN, error) &&
           (!frame_has_ground(frame) || !frame_traces_ground(frame) ||
            fill(renderer, &near, &renderer->water[style], fragments[style], PIXELS_NEAR, error));
}

// In metres.
static double plasma_texel(const struct frame_context *frame) {
    return frame->pond->width / (frame->shading->look.bump_repeat * PLASMA_SIDE);
}

static GLuint begin_baked(struct renderer *renderer, const struct frame_context *frame,
                          struct lazy_program *lazy, const char *vertex, const char *fragment,
                          struct error *error) {
    const struct frame_context water = with_splines(renderer, frame);
    GLuint program = pass_begin(&water, lazy, vertex, fragment, error);
    if (program) {
        bind_for_water(renderer, frame, program);
        height_map_bind(frame->broad, program, HEIGHT_MAP_NAMES("broad"), UNIT_BROAD);
        baked_floor_bind(&renderer->baked_floor, program);
    }
    if (program && !frame->quality->fine && frame_pixel_size(&water) > plasma_texel(frame)) {
        materials_unfilter_bumps(&renderer->materials);
    }
    return program;
}

static void enlarge(const struct gl_target *source, const struct gl_target *target) {
    gl_target_overwrite(target);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source->framebuffer);
    glBlitFramebuffer(0, 0, source->width, source->height, 0, 0, target->width, target->height,
                      GL_COLOR_BUFFER_BIT, GL_LINEAR);
    gl_target_bind(target);
}

static bool draw_baked_water(struct renderer *renderer, const struct frame_context *frame,
                             struct error *error) {
    GLuint program =
        begin_baked(renderer, frame, &renderer->baked_water, "baked/water.vert", "baked/water.frag", error);
    if (program) {
        classifier_draw(&renderer->classifier, frame, program, PIXELS_OPEN);
    }
    if (program && frame_enlarges_water(frame)) {
        enlarge(&renderer->small_water, renderer->picture);
    }
    return program != 0;
}

static bool overlay_fish(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    GLuint program =
        begin_baked(renderer, frame, &renderer->baked_fish, "baked/fish.vert", "baked/fish.frag", error);
    if (program) {
        bodies_fill_round_fish(&renderer->bodies, frame, program);
    }
    return program != 0;
}

// The waves of a mesh hide and show the land, so it cannot be kept with the scenery.
static bool draw_land_and_sky(struct renderer *renderer, const struct frame_context *frame,
                              struct error *error) {
    struct classifier_input input = classifier_input(renderer);
    input.over_water = true;
    return classifier_fill_depths(&renderer->classifier, frame, &input, error) &&
           fill(renderer, frame, &renderer->backdrop, "scenery/backdrop.frag", PIXELS_OPEN, error) &&
           (!frame_has_ground(frame) ||
            fill(renderer, frame, &renderer->land, "scenery/land.frag", PIXELS_NEAR, error));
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
    if (picture != destination) {
        enlarge(picture, destination);
    }
    return true;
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
    {.draw = draw_caustics, .is_needed = is_pool},
    {.draw = draw_lamps, .is_needed = is_natural},
    {.draw = draw_fish, .is_needed = shows_fish, .blends = true},
    {.draw = draw_distances, .is_needed = is_smooth_mesh},
    // These draw the picture, which stays bound.
    {.draw = begin_picture},
    {.draw = draw_facets, .is_needed = is_faceted},
    {.draw = classify_water, .is_needed = is_smooth_mesh},
    {.draw = draw_water, .is_needed = is_smooth_and_unbaked},
    {.draw = draw_baked_water, .is_needed = frame_bakes_floor},
    {.draw = overlay_fish, .is_needed = has_fish_over_baked_floor, .blends = true},
    {.draw = draw_land_and_sky, .is_needed = is_natural_mesh, .blends = true},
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
    classifier_destroy(&renderer->classifier);
    gl_target_destroy(&renderer->distances);
    lazy_program_destroy(&renderer->land);
    lazy_program_destroy(&renderer->backdrop);
    output_destroy(&renderer->output);
    gl_target_destroy(&renderer->canvas);
    *renderer = (struct renderer){0};
}
