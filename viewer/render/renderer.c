#include "viewer/render/renderer.h"

#include "common/maths.h"

// In pixels to a cell or a texel, above which the pool enlarges it by a spline.
#define SURFACE_SPLINE 2.2
#define LIGHT_SPLINE 1.6
#define LEAST_CELL 0.7 // pixels. From the top, finer cells are merged before they are uploaded
enum {
    MAX_AUTOMATIC_FACETS = 128,
    MAX_HALVINGS = 3,
    OUTER_ROWS = 19, // of the mesh, on each side of the pond; as in water.vert
};

static const char *const fragments[STYLE_COUNT] = {
    [STYLE_POOL] = "water/pool.frag",       [STYLE_OCEAN] = "water/ocean.frag",
    [STYLE_FACETS] = "water/facets.frag",   [STYLE_WIREFRAME] = "water/wireframe.frag",
    [STYLE_HEIGHTS] = "water/heights.frag", [STYLE_NORMALS] = "water/normals.frag",
};

static const float night[] = {0.035F, 0.055F, 0.085F, 1};

static bool is_faceted(const struct look *look) {
    return look->style == STYLE_FACETS || look->style == STYLE_WIREFRAME;
}

struct height_detail renderer_surface_detail(const struct frame_context *frame, float cell) {
    struct height_detail detail = {0};
    if (!frame->camera->perspective && !frame->placement->wall && !is_faceted(&frame->shading->look)) {
        while (cell < LEAST_CELL * frame_pixel_size(frame) && detail.halvings < MAX_HALVINGS) {
            cell *= 2;
            detail.halvings++;
        }
    }
    detail.mipmaps =
        frame->camera->perspective || frame_pixel_size(frame) > cell || caustics_spacing(frame) > 2 * cell;
    return detail;
}

static bool fit_canvas(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    double scale = frame_scale(frame);
    struct gl_texture_spec spec = {max_int((int)(scale * frame->width), 1),
                                   max_int((int)(scale * frame->height), 1),
                                   GL_RGBA8,
                                   GL_RGBA,
                                   GL_UNSIGNED_BYTE,
                                   .smooth = true};
    if (spec.width == renderer->canvas.width && spec.height == renderer->canvas.height) {
        return true;
    }
    struct gl_texture_spec bits = {spec.width, spec.height, GL_R32UI, GL_RED_INTEGER,
                                   .type = GL_UNSIGNED_INT};
    if (!gl_target_init(&renderer->distances, &bits, error) ||
        !gl_target_init(&renderer->canvas, &spec, error)) {
        return false;
    }
    glDeleteRenderbuffers(1, &renderer->depth);
    glGenRenderbuffers(1, &renderer->depth);
    glBindRenderbuffer(GL_RENDERBUFFER, renderer->depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, spec.width, spec.height);
    for (int i = 0; i < 2; i++) {
        gl_target_bind(i ? &renderer->canvas : &renderer->distances);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, renderer->depth);
    }
    return true;
}

static void clear_canvas(const struct renderer *renderer) {
    gl_target_bind(&renderer->canvas);
    glClearBufferfv(GL_COLOR, 0, night);
}

static void begin_mesh(void) {
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthFunc(GL_LEQUAL);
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
        clear_canvas(renderer);
        begin_mesh();
        // One more on every side takes the mesh right to the pond's edge.
        pass_draw_lattice(program, (surface->columns - 1) / cells + 3, (surface->rows - 1) / cells + 3);
    }
    return program != 0;
}

static bool draw_distances(struct renderer *renderer, const struct frame_context *frame,
                           struct error *error) {
    GLuint program = pass_begin(frame, &renderer->distance, "water/water.vert", "water/distance.frag", error);
    if (program) {
        double spacing = fmaxf(frame->pond->width, frame->pond->height) / (float)frame->quality->mesh;
        gl_target_bind(&renderer->distances);
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
        begin_mesh();
        pass_draw_lattice(program, (int)(frame->pond->width / spacing) + 2 * OUTER_ROWS + 2,
                          (int)(frame->pond->height / spacing) + 2 * OUTER_ROWS + 2);
    }
    return program != 0;
}

static bool fill(struct renderer *renderer, const struct frame_context *frame, struct lazy_program *lazy,
                 const char *fragment, enum selection selection, struct error *error) {
    GLuint program = pass_begin(frame, lazy, "classify/tiles.vert", fragment, error);
    if (program) {
        materials_bind(&renderer->materials, frame, program);
        caustics_bind(&renderer->caustics, frame, program);
        scenery_bind(&renderer->scenery, program);
        bodies_bind(&renderer->bodies, program);
        gl_set_texture(program, "distances", UNIT_DISTANCES, renderer->distances.texture);
        classifier_fill(&renderer->classifier, program, &renderer->canvas, selection);
    }
    return program != 0;
}

static bool overlay(struct renderer *renderer, const struct frame_context *frame,
                    const struct gl_target *layer, enum selection selection, struct error *error) {
    if (!layer->texture) {
        return true;
    }
    GLuint program =
        pass_begin(frame, &renderer->overlay, "classify/tiles.vert", "scenery/overlay.frag", error);
    if (program) {
        gl_set_texture(program, "scenery", UNIT_SOURCE, layer->texture);
        classifier_fill(&renderer->classifier, program, &renderer->canvas, selection);
    }
    return program != 0;
}

static bool sort(struct renderer *renderer, const struct frame_context *frame, bool over_water,
                 struct error *error) {
    struct classifier_input input = {.canvas = &renderer->canvas,
                                     .distances = renderer->distances.texture,
                                     .front = renderer->scenery.front.texture,
                                     .behind = renderer->scenery.behind.texture,
                                     .over_water = over_water};
    return classifier_update(&renderer->classifier, frame, &input, error);
}

static bool draw_water(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    bool has_ground = frame_has_ground(frame);
    enum style style = frame->shading->look.style;
    bool sorts = frame->camera->perspective || has_ground;
    double pixel = frame_pixel_size(frame);
    double cell = height_map_cell(frame->surface);
    struct frame_context open = *frame;
    if (style == STYLE_POOL) {
        const struct caustics *caustics = &renderer->caustics;
        open.magnified = frame->quality->lavish || cell > SURFACE_SPLINE * pixel;
        open.light_magnified =
            frame->quality->lavish || caustics->place[2] > LIGHT_SPLINE * pixel * caustics->blurred.width;
    } else {
        open.magnified = !frame->camera->perspective && pixel <= cell;
    }
    struct frame_context near = open;
    near.near = true;
    if (sorts && !sort(renderer, frame, false, error)) {
        return false;
    }
    clear_canvas(renderer);
    return fill(renderer, &open, &renderer->water[style], fragments[style], sorts ? SELECT_OPEN : SELECT_ALL,
                error) &&
           (!has_ground || !frame_traces_ground(frame) ||
            fill(renderer, &near, &renderer->water[style], fragments[style], SELECT_NEAR, error));
}

// The waves of a mesh hide and show the land, so it cannot be kept with the scenery.
static bool draw_distant(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return sort(renderer, frame, true, error) &&
           fill(renderer, frame, &renderer->backdrop, "scenery/backdrop.frag", SELECT_OPEN, error) &&
           (!frame_has_ground(frame) ||
            fill(renderer, frame, &renderer->land, "scenery/land.frag", SELECT_NEAR, error));
}

static bool draw_over_water(struct renderer *renderer, const struct frame_context *frame,
                            struct error *error) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    bool ok = !frame_has_mesh(frame) || draw_distant(renderer, frame, error);
    glDisable(GL_DEPTH_TEST);
    ok = ok && overlay(renderer, frame, &renderer->scenery.behind, SELECT_BEHIND, error) &&
         bodies_draw_floaters(&renderer->bodies, frame, &renderer->materials, renderer->distances.texture,
                              error) &&
         overlay(renderer, frame, &renderer->scenery.front, SELECT_FRONT, error);
    glDisable(GL_BLEND);
    return ok;
}

static bool draw_smooth(struct renderer *renderer, const struct frame_context *frame, struct error *error) {
    return (!frame_has_mesh(frame) || draw_distances(renderer, frame, error)) &&
           draw_water(renderer, frame, error) &&
           (!look_is_natural(&frame->shading->look) || draw_over_water(renderer, frame, error));
}

// The caustics, the fish, and the shadows.
static bool draw_under_water(struct renderer *renderer, const struct frame_context *frame,
                             struct error *error) {
    const struct look *look = &frame->shading->look;
    struct caustics *caustics = look->style == STYLE_POOL ? &renderer->caustics : NULL;
    if (caustics && !caustics_draw(caustics, frame, &renderer->materials, error)) {
        return false;
    }
    if (look_is_natural(look) && !bodies_draw_under(&renderer->bodies, frame, &renderer->materials, caustics,
                                                    &renderer->canvas, error)) {
        return false;
    }
    if (caustics) {
        caustics_finish(caustics);
    }
    return true;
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
    gl_target_bind(&renderer->canvas);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    pass_fill();
    glDisable(GL_BLEND);
    return true;
}

bool renderer_draw(struct renderer *renderer, const struct frame_context *frame,
                   const struct gl_target *destination, struct error *error) {
    if (frame->placement->wall && frame->placement->wall->pattern) {
        return output_draw(&renderer->output, frame, 0, destination, error);
    }
    if (!materials_prepare(&renderer->materials, frame, error) || !fit_canvas(renderer, frame, error) ||
        !draw_under_water(renderer, frame, error)) {
        return false;
    }
    const struct gl_target *canvas = &renderer->canvas;
    if (!scenery_update(&renderer->scenery, frame, &renderer->materials, canvas, error)) {
        return false;
    }
    glEnable(GL_DEPTH_TEST);
    bool ok = is_faceted(&frame->shading->look) ? draw_facets(renderer, frame, error)
                                                : draw_smooth(renderer, frame, error);
    glDisable(GL_DEPTH_TEST);
    glDepthMask(true);
    if (!ok || (frame->shading->marks.count && !draw_marks(renderer, frame, error))) {
        return false;
    }
    if (frame->placement->wall || frame->brightness < 1) {
        return output_draw(&renderer->output, frame, canvas->texture, destination, error);
    }
    bool is_scaled = canvas->width != frame->width || canvas->height != frame->height;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, destination->framebuffer);
    glBlitFramebuffer(0, 0, canvas->width, canvas->height, 0, 0, frame->width, frame->height,
                      GL_COLOR_BUFFER_BIT, is_scaled ? GL_LINEAR : GL_NEAREST);
    gl_target_bind(destination);
    return true;
}

void renderer_draw_blank(const struct gl_target *destination) {
    gl_target_bind(destination);
    glClearBufferfv(GL_COLOR, 0, night);
}

void renderer_destroy(struct renderer *renderer) {
    materials_destroy(&renderer->materials);
    scenery_destroy(&renderer->scenery);
    bodies_destroy(&renderer->bodies);
    caustics_destroy(&renderer->caustics);
    for (int style = 0; style < STYLE_COUNT; style++) {
        lazy_program_destroy(&renderer->water[style]);
    }
    lazy_program_destroy(&renderer->distance);
    lazy_program_destroy(&renderer->overlay);
    lazy_program_destroy(&renderer->marks);
    classifier_destroy(&renderer->classifier);
    gl_target_destroy(&renderer->distances);
    lazy_program_destroy(&renderer->land);
    lazy_program_destroy(&renderer->backdrop);
    output_destroy(&renderer->output);
    gl_target_destroy(&renderer->canvas);
    glDeleteRenderbuffers(1, &renderer->depth);
    *renderer = (struct renderer){0};
}
