#include "viewer/render/water_passes.h"

#include "common/maths.h"
#include "viewer/render/canvas.h"
#include "viewer/render/shader_constants.h"
#include "viewer/render/weather.h"

// In pixels to a cell or a texel, above which the pool enlarges it by a spline.
#define SURFACE_SPLINE 2.2
#define LIGHT_SPLINE 1.6
#define BAKED_LIGHT_SPLINE 2.2
enum {
    MAX_AUTOMATIC_FACETS = 128
};

static const char *const fragments[STYLE_COUNT] = {
    [STYLE_POOL] = "water/pool.frag",       [STYLE_OCEAN] = "water/ocean.frag",
    [STYLE_FACETS] = "water/facets.frag",   [STYLE_WIREFRAME] = "water/wireframe.frag",
    [STYLE_HEIGHTS] = "water/heights.frag", [STYLE_NORMALS] = "water/normals.frag",
};

static void draw_mesh(GLuint program, int columns, int rows) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    pass_draw_lattice(program, columns, rows);
    glDisable(GL_DEPTH_TEST);
}

bool water_draw_distances(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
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

bool water_draw_facets(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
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

bool water_classify(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    struct classifier_input input = renderer_classifier_input(renderer);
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
    if (!frame_is_pool(frame)) {
        water.magnified = !frame->camera->perspective && pixel <= cell;
        return water;
    }
    double light_texel = renderer->caustics.place[2] / (double)renderer->caustics.blurred.width;
    double light_spline = frame_bakes_floor(frame) ? BAKED_LIGHT_SPLINE : LIGHT_SPLINE;
    water.magnified = frame->quality->lavish || cell > SURFACE_SPLINE * pixel;
    water.light_magnified = frame->quality->lavish || light_texel > light_spline * pixel;
    return water;
}

bool water_draw_smooth(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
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

bool water_draw_baked(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    GLuint program =
        begin_baked(renderer, frame, &renderer->baked_water, "baked/water.vert", "baked/water.frag", error);
    if (!program) {
        return false;
    }
    classifier_draw(&renderer->classifier, frame, program, PIXELS_OPEN);
    return !frame_enlarges_water(frame) ||
           canvas_stretch(&renderer->small_water, renderer->picture, &renderer->stretch, error);
}

bool water_overlay_fish(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    GLuint program =
        begin_baked(renderer, frame, &renderer->baked_fish, "baked/fish.vert", "baked/fish.frag", error);
    if (program) {
        bodies_fill_round_fish(&renderer->bodies, frame, program);
    }
    return program != 0;
}

bool water_draw_land_and_sky(struct renderer *renderer, const struct frame_context *frame,
                             struct error *error) {
    struct classifier_input input = renderer_classifier_input(renderer);
    input.over_water = true;
    return classifier_fill_depths(&renderer->classifier, frame, &input, error) &&
           fill(renderer, frame, &renderer->backdrop, "scenery/backdrop.frag", PIXELS_OPEN, error) &&
           (!frame_has_ground(frame) ||
            fill(renderer, frame, &renderer->land, "scenery/land.frag", PIXELS_NEAR, error));
}
