// Beside what its GLSL does, it wipes whatever is invalidated, as a tiled GPU does, and takes flat values
// from a triangle's first vertex, as a browser may.
#include <stdlib.h>
#include <string.h>

#include "common/file.h"
#include "common/log.h"
#include "tests/drivers/hooks.h"

enum {
    MAX_GLSL_BYTES = 1 << 20
};

static struct buffer glsl;
static float sloppiness[2];
static PFNGLSHADERSOURCEPROC real_set_source;
static PFNGLUSEPROGRAMPROC real_use_program;

static void set_source(GLuint shader, GLsizei count, const GLchar *const *parts, const GLint *sizes) {
    (void)count, (void)sizes; // gl_program gives one part
    const char *source = parts[0];
    const char *rest = strchr(source, '\n') + 1; // after #version
    real_set_source(shader, 3, (const char *[]){source, buffer_text(&glsl), rest},
                    (const GLint[]){(GLint)(rest - source), -1, -1});
}

static void use_program(GLuint program) {
    real_use_program(program);
    gl_set_vec2(program, "sloppiness", sloppiness[0], sloppiness[1]);
}

static void wipe(GLenum target, GLsizei count, const GLenum *attachments) {
    (void)target, (void)count;
    if (attachments[0] == GL_DEPTH_ATTACHMENT || attachments[0] == GL_DEPTH) {
        GLboolean mask;
        glGetBooleanv(GL_DEPTH_WRITEMASK, &mask);
        glDepthMask(GL_TRUE);
        glClearBufferfv(GL_DEPTH, 0, &(const float){0.5F});
        glDepthMask(mask);
        return;
    }
    GLint type;
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, attachments[0],
                                          GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &type);
    if (type == GL_UNSIGNED_INT) {
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[]){~0U, ~0U, ~0U, ~0U});
    } else {
        glClearBufferfv(GL_COLOR, 0, (const float[]){1, 0, 1, 1});
    }
}

void strict_install(const char *path) {
    struct error error;
    if (!glsl.size && !file_read(path, MAX_GLSL_BYTES, &glsl, &error)) {
        log_error("%s", error.message);
        _Exit(1);
    }
    real_set_source = glad_glShaderSource;
    glad_glShaderSource = set_source;
    char *numbers = getenv("MILLPOND_SLOPPINESS");
    if (numbers) {
        sloppiness[0] = strtof(numbers, &numbers);
        sloppiness[1] = strtof(numbers, NULL);
        real_use_program = glad_glUseProgram;
        glad_glUseProgram = use_program;
        glad_glInvalidateFramebuffer = wipe;
        glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    }
}
