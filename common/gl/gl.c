#include "common/gl/gl.h"

#include <stdio.h>
#include <string.h>

#include "common/buffer.h"

static bool is_es, is_lost;
static GLint max_texture_size;

bool gl_load(gl_function (*find)(const char *name), bool es) {
    is_es = es;
    is_lost = false;
#ifdef __wasm__
    (void)find;
#else
    if (!(es ? gladLoadGLES2(find) : gladLoadGL(find))) {
        return false;
    }
#endif
    // Vertices come from gl_VertexID, but core profiles draw nothing without an array object.
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &max_texture_size);
    return true;
}

bool gl_is_software(void) {
    const char *name = (const char *)glGetString(GL_RENDERER);
    return strstr(name, "llvmpipe") || strstr(name, "softpipe") || strstr(name, "SwiftShader");
}

// Takes the errors that have gathered, and returns whether one was a lack of memory.
static bool take_errors(void) {
    enum {
        CONTEXT_LOST = 0x0507, // of KHR_robustness
        KINDS_OF_ERROR = 8,
    };
    bool out_of_memory = false;
    GLenum error;
    for (int i = 0; !is_lost && i < KINDS_OF_ERROR && (error = glGetError()); i++) {
        is_lost = error == CONTEXT_LOST;
        out_of_memory |= error == GL_OUT_OF_MEMORY;
    }
    return out_of_memory;
}

bool gl_is_lost(void) {
    if (take_errors()) {
        is_lost = true;
    }
    return is_lost;
}

bool gl_forgive_lack_of_memory(void) {
    return take_errors();
}

int gl_max_texture_size(void) {
    return max_texture_size;
}

enum {
    MAX_SHADER_FILES = 256
};

// Each file goes in once, however often it is included: `done` has a place for each.
static bool append_source(struct buffer *out, const struct asset *files, const char *name, bool *done,
                          struct error *error) {
    const struct asset *file = asset_find(files, name);
    if (!file || file - files >= MAX_SHADER_FILES) {
        return error_set(error, ERROR_NOT_FOUND, "there is no shader file %s among the first %d", name,
                         MAX_SHADER_FILES);
    }
    if (done[file - files]) {
        return true;
    }
    done[file - files] = true;
    static const char directive[] = "#include \"";
    const char *rest = file->data;
    for (const char *found; (found = strstr(rest, directive)); rest++) {
        buffer_append(out, rest, found - rest);
        found += strlen(directive);
        rest = found + strcspn(found, "\"");
        char included[64];
        snprintf(included, sizeof included, "%.*s", (int)(rest - found), found);
        if (!append_source(out, files, included, done, error)) {
            return false;
        }
    }
    buffer_append(out, rest, strlen(rest));
    return true;
}

bool gl_program_mentions(const struct gl_program_spec *spec, const char *word) {
    struct buffer source = {0};
    bool done[MAX_SHADER_FILES] = {0};
    append_source(&source, spec->files, spec->vertex, done, &(struct error){0});
    append_source(&source, spec->files, spec->fragment, done, &(struct error){0});
    bool found = strstr(buffer_text(&source), word) != NULL;
    buffer_destroy(&source);
    return found;
}

static bool attach(GLuint program, GLenum stage, const struct gl_program_spec *spec, struct error *error) {
    const char *name = stage == GL_VERTEX_SHADER ? spec->vertex : spec->fragment;
    struct buffer source = {0};
    // Without these, ES gives samplers and integers too few bits, and fragment floats none.
    buffer_printf(&source, "#version %s\nprecision highp float;\nprecision highp int;\n%s%s\n",
                  is_es ? "300 es" : "330 core",
                  is_es ? "precision highp sampler2D;\nprecision highp usampler2D;\n" : "",
                  spec->defines ? spec->defines : "");
    GLint ok = append_source(&source, spec->files, name, (bool[MAX_SHADER_FILES]){0}, error);
    if (ok) {
        GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &(const char *){buffer_text(&source)}, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
        if (!ok) {
            char report[500];
            glGetShaderInfoLog(shader, sizeof report, NULL, report);
            error_format(error, ERROR_UNAVAILABLE, "the graphics driver cannot compile %s: %s", name, report);
        }
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    buffer_destroy(&source);
    return ok;
}

GLuint gl_program(const struct gl_program_spec *spec, struct error *error) {
    GLuint program = glCreateProgram();
    if (attach(program, GL_VERTEX_SHADER, spec, error) && attach(program, GL_FRAGMENT_SHADER, spec, error)) {
        GLint linked;
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        if (linked) {
            return program;
        }
        char report[500];
        glGetProgramInfoLog(program, sizeof report, NULL, report);
        error_format(error, ERROR_UNAVAILABLE, "the graphics driver cannot link %s: %s", spec->fragment,
                     report);
    }
    glDeleteProgram(program);
    return 0;
}

void gl_set_filter(GLint filter) {
    bool is_nearest = filter == GL_NEAREST || filter == GL_NEAREST_MIPMAP_NEAREST;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, is_nearest ? GL_NEAREST : GL_LINEAR);
}

struct gl_texture_spec gl_picture_spec(int width, int height) {
    struct gl_texture_spec spec = {width, height, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, .smooth = true};
#ifndef __wasm__
    if (!is_es && gl_is_software()) {
        spec.internal = GL_RGBA; // with no size, which lets Mesa store it in the order given
        spec.format = GL_BGRA;
    }
#endif
    return spec;
}

GLuint gl_texture(const struct gl_texture_spec *spec) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)spec->internal, spec->width, spec->height, 0, spec->format,
                 spec->type, spec->pixels);
    GLint filter = spec->smooth ? GL_LINEAR : GL_NEAREST;
    GLint wrap = spec->wrap ? (GLint)spec->wrap : GL_CLAMP_TO_EDGE;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, spec->mipmaps ? GL_LINEAR_MIPMAP_LINEAR : filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
    if (spec->mipmaps && spec->pixels) {
        glGenerateMipmap(GL_TEXTURE_2D);
    }
    return texture;
}

static bool check_target(struct gl_target *target, struct error *error) {
    if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) {
        return true;
    }
    error_format(error, ERROR_UNAVAILABLE, "the graphics driver cannot draw to a %d x %d texture",
                 target->width, target->height);
    gl_target_destroy(target);
    return false;
}

bool gl_target_init(struct gl_target *target, const struct gl_texture_spec *spec, struct error *error) {
    gl_target_destroy(target);
    *target = (struct gl_target){.texture = gl_texture(spec), .width = spec->width, .height = spec->height};
    glGenFramebuffers(1, &target->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    if (!check_target(target, error)) {
        return false;
    }
    if (spec->type != GL_UNSIGNED_INT) { // for which a plain clear is an error
        gl_target_clear(target);
    }
    return true;
}

bool gl_target_fit(struct gl_target *target, const struct gl_texture_spec *spec, struct error *error) {
    return (target->width == spec->width && target->height == spec->height) ||
           gl_target_init(target, spec, error);
}

bool gl_target_add_depth(struct gl_target *target, struct error *error) {
    if (target->depth) {
        return true;
    }
    gl_target_bind(target);
    glGenRenderbuffers(1, &target->depth);
    glBindRenderbuffer(GL_RENDERBUFFER, target->depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, target->width, target->height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, target->depth);
    return check_target(target, error);
}

void gl_target_bind(const struct gl_target *target) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}

static void invalidate(GLenum attachment) {
#ifndef __wasm__
    if (!glInvalidateFramebuffer) { // which OpenGL 3.3 has only as an extension
        return;
    }
#endif
    glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, &attachment);
}

void gl_target_overwrite(const struct gl_target *target) {
    gl_target_bind(target);
    invalidate(target->framebuffer ? GL_COLOR_ATTACHMENT0 : GL_COLOR);
}

void gl_target_forget_depth(const struct gl_target *target) {
    invalidate(target->framebuffer ? GL_DEPTH_ATTACHMENT : GL_DEPTH);
}

void gl_target_clear(const struct gl_target *target) {
    gl_target_bind(target);
    glClear(GL_COLOR_BUFFER_BIT);
}

void gl_target_destroy(struct gl_target *target) {
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
    glDeleteRenderbuffers(1, &target->depth);
    *target = (struct gl_target){0};
}
