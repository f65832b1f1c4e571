#include "viewer/renderer.h"

#include "common/maths.h"

extern const struct asset viewer_shaders[];

static GLuint screen_program(const char *fragment, struct error *error) {
    return gl_program(&(struct gl_program_spec){viewer_shaders, "screen.vert", fragment, NULL}, error);
}

bool renderer_init(struct renderer *renderer, struct error *error) {
    struct gl_texture_spec map = {512,
                                  512,
                                  GL_RGB10_A2,
                                  GL_RGBA,
                                  GL_UNSIGNED_INT_2_10_10_10_REV,
                                  .smooth = true,
                                  .mipmaps = true,
                                  .wrap = GL_REPEAT};
    GLuint plasma = screen_program("plasma.frag", error);
    if (!plasma || !gl_target_init(&renderer->plasma, &map, error)) {
        return false;
    }
    glUseProgram(plasma);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glGenerateMipmap(GL_TEXTURE_2D);
    glDeleteProgram(plasma);
    renderer->program = screen_program("water.frag", error);
    return renderer->program != 0;
}

void renderer_draw(struct renderer *renderer, const struct picture_spec *spec) {
    const struct shading *shading = spec->shading;
    const struct camera *camera = spec->camera;
    GLuint program = renderer->program;
    struct wave_uniform bumps[MAX_WAVES];
    double time = paced_clock_read(&shading->wave_clock, spec->tick, spec->pond->tick_rate);
    for (int i = 0; i < shading->bump_count; i++) {
        bumps[i] = wave_at(&shading->bumps[i], spec->pond->width, spec->pond->height, time);
    }
    double drift = paced_clock_read(&shading->scroll_clock, spec->tick, spec->pond->tick_rate);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, spec->width, spec->height);
    glUseProgram(program);
    relief_bind(&renderer->surface, program, "surface", 0);
    gl_set_texture(program, "plasma_texture", 1, renderer->plasma.texture);
    gl_set_vec4(program, "plasma_scroll", (float)fraction(drift), (float)fraction(0.37 * drift),
                (float)fraction(-0.61 * drift), (float)fraction(1.13 * drift));
    gl_set_vec2(program, "plasma_scale", (float)shading->look.bump_repeat / spec->pond->width,
                (float)shading->look.bump);
    gl_set_int(program, "bump_count", shading->bump_count);
    gl_set_vec4s(program, "bumps", 2 * shading->bump_count, (const float *)bumps);
    gl_set_vec4(program, "window", camera->left, camera->top, camera->width, camera->height);
    gl_set_float(program, "ambient", (float)shading->look.ambient);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void renderer_destroy(struct renderer *renderer) {
    glDeleteProgram(renderer->program);
    gl_target_destroy(&renderer->plasma);
    relief_destroy(&renderer->surface);
}
