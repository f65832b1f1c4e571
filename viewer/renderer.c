#include "viewer/renderer.h"

#include "common/maths.h"

enum {
    MAX_AUTOMATIC_FACETS = 128
};

static const char *const fragments[STYLE_COUNT] = {
    [STYLE_POOL] = "pool.frag",           [STYLE_OCEAN] = "ocean.frag",     [STYLE_FACETS] = "facets.frag",
    [STYLE_WIREFRAME] = "wireframe.frag", [STYLE_HEIGHTS] = "heights.frag", [STYLE_NORMALS] = "normals.frag",
};

bool renderer_needs_mipmaps(const struct pass *pass, float cell) {
    double half[2];
    camera_extent(pass->camera, pass->aspect, half);
    return pass->camera->perspective || 2 * half[0] / pass_pixels_across(pass) > cell ||
           caustics_spacing(pass) > 2 * cell;
}

static bool fit_canvas(struct renderer *renderer, const struct pass *pass, struct error *error) {
    double scale = pass_scale(pass);
    struct gl_texture_spec spec = {max_int((int)(scale * pass->width), 1),
                                   max_int((int)(scale * pass->height), 1),
                                   GL_RGBA8,
                                   GL_RGBA,
                                   GL_UNSIGNED_BYTE,
                                   .smooth = true};
    if (spec.width == renderer->canvas.width && spec.height == renderer->canvas.height) {
        return true;
    }
    if (!gl_target_init(&renderer->canvas, &spec, error)) {
        return false;
    }
    glDeleteRenderbuffers(1, &renderer->depth);
    glGenRenderbuffers(1, &renderer->depth);
    glBindRenderbuffer(GL_RENDERBUFFER, renderer->depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, spec.width, spec.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, renderer->depth);
    return true;
}

static bool is_faceted(const struct look *look) {
    return look->style == STYLE_FACETS || look->style == STYLE_WIREFRAME;
}

static void draw_mesh(const struct pass *pass, GLuint program) {
    const struct look *look = &pass->shading->look;
    const struct relief *surface = pass->surface;
    if (is_faceted(look)) {
        int fewest =
            (max_int(surface->columns, surface->rows) + MAX_AUTOMATIC_FACETS - 1) / MAX_AUTOMATIC_FACETS;
        int cells = look->facet_cells ? look->facet_cells : fewest;
        gl_set_float(program, "facet_cells", cells);
        // One more on every side takes the mesh right to the pond's edge.
        pass_draw_lattice(program, (surface->columns - 1) / cells + 3, (surface->rows - 1) / cells + 3);
    } else if (pass->camera->perspective) {
        double spacing = fmaxf(pass->pond->width, pass->pond->height) / (float)pass->quality->mesh;
        pass_draw_lattice(program, (int)(pass->pond->width / spacing) + 40,
                          (int)(pass->pond->height / spacing) + 40);
    } else {
        pass_draw_lattice(program, 2, 2);
    }
}

static bool draw_backdrop(struct renderer *renderer, const struct pass *pass, struct error *error) {
    const struct look *look = &pass->shading->look;
    if (!look_is_natural(look)) {
        glClearBufferfv(GL_COLOR, 0, (const float[]){0.035F, 0.055F, 0.085F, 1});
    } else if (pass->camera->perspective) {
        GLuint program = pass_begin(pass, &renderer->backdrop, "screen.vert", "backdrop.frag", error);
        if (!program) {
            return false;
        }
        materials_bind(&renderer->materials, pass, program);
        pass_fill();
    }
    return true;
}

static bool draw_on_mesh(struct renderer *renderer, const struct pass *pass, struct lazy_program *lazy,
                         const char *fragment, struct error *error) {
    GLuint program = pass_begin(pass, lazy, is_faceted(&pass->shading->look) ? "facets.vert" : "water.vert",
                                fragment, error);
    if (program) {
        materials_bind(&renderer->materials, pass, program);
        caustics_bind(&renderer->caustics, pass, program);
        draw_mesh(pass, program);
    }
    return program != 0;
}

static bool draw_water(struct renderer *renderer, const struct pass *pass, struct error *error) {
    const struct look *look = &pass->shading->look;
    if (pass->camera->perspective) {
        glClear(GL_DEPTH_BUFFER_BIT);
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_LEQUAL);
    }
    bool ok = draw_on_mesh(renderer, pass, &renderer->water[look->style], fragments[look->style], error);
    if (ok && look_is_natural(look) && (pass->land->texture || pass_has_bank(pass))) {
        glEnable(GL_BLEND);
        glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
        ok = draw_on_mesh(renderer, pass, &renderer->land, "land.frag", error);
        glDisable(GL_BLEND);
    }
    glDisable(GL_DEPTH_TEST);
    return ok;
}

bool renderer_draw(struct renderer *renderer, const struct pass *pass, struct error *error) {
    if (pass->mount->wall && pass->mount->wall->pattern) {
        return output_draw(&renderer->output, pass, 0, error);
    }
    bool pool = pass->shading->look.style == STYLE_POOL;
    if (!materials_prepare(&renderer->materials, pass, error) || !fit_canvas(renderer, pass, error) ||
        (pool && !caustics_draw(&renderer->caustics, pass, &renderer->materials, error))) {
        return false;
    }
    const struct gl_target *canvas = &renderer->canvas;
    gl_target_bind(canvas);
    if (!draw_backdrop(renderer, pass, error) || !draw_water(renderer, pass, error)) {
        return false;
    }
    if (pass->mount->wall) {
        return output_draw(&renderer->output, pass, canvas->texture, error);
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, canvas->width, canvas->height, 0, 0, pass->width, pass->height,
                      GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return true;
}

void renderer_destroy(struct renderer *renderer) {
    materials_destroy(&renderer->materials);
    caustics_destroy(&renderer->caustics);
    for (int style = 0; style < STYLE_COUNT; style++) {
        lazy_program_destroy(&renderer->water[style]);
    }
    lazy_program_destroy(&renderer->land);
    lazy_program_destroy(&renderer->backdrop);
    output_destroy(&renderer->output);
    gl_target_destroy(&renderer->canvas);
    glDeleteRenderbuffers(1, &renderer->depth);
    *renderer = (struct renderer){0};
}
