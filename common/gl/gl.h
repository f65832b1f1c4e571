// Helpers over OpenGL 3.3 core and OpenGL ES 3.0, which run the same shader files.
// All need a current context.
#pragma once

#ifdef __wasm__
#include <GLES3/gl3.h> // the page supplies these, on WebGL 2
#else
#include <glad/gl.h>
#endif

#include "common/asset.h"
#include "common/error.h"

typedef void (*gl_function)(void);
// `es` says which of the two the context is. In a browser, `find` goes unused.
bool gl_load(gl_function (*find)(const char *name), bool es);
// Whether the context runs on the CPU.
bool gl_is_software(void);
// Whether the GPU has been reset, or run out of memory, since gl_load. Only a new context helps.
bool gl_is_lost(void);
// Whether memory has run out since gl_is_lost was last asked, which then does not count. For trying a size.
bool gl_forgive_lack_of_memory(void);
int gl_max_texture_size(void);

// Shader files have no #version line, and may hold lines of the form `#include "other.glsl"`.
struct gl_program_spec {
    const struct asset *files;
    const char *vertex, *fragment;
    const char *defines; // put before both, or NULL
};

// Whether its two files, or any that they include, hold this word.
bool gl_program_mentions(const struct gl_program_spec *spec, const char *word);
// Returns 0 on failure.
GLuint gl_program(const struct gl_program_spec *spec, struct error *error);

// How the texture last bound is read: a value of GL_TEXTURE_MIN_FILTER, which enlarging then follows too.
void gl_set_filter(GLint filter);

// Where a program keeps the uniforms that have been set, since asking the driver each time is slow.
struct gl_uniforms;
// Like glUseProgram, and until the next call the functions below remember their places in `*uniforms`, which
// starts as NULL. Their names must then be constants, and only one thread may call this.
void gl_use_program(GLuint program, struct gl_uniforms **uniforms);
void gl_uniforms_destroy(struct gl_uniforms *uniforms);

// These set a uniform of the program in use. One that the program lacks is passed over.
void gl_set_int(GLuint program, const char *name, int value);
void gl_set_float(GLuint program, const char *name, float value);
void gl_set_vec2(GLuint program, const char *name, float x, float y);
void gl_set_vec3(GLuint program, const char *name, float x, float y, float z);
void gl_set_vec4(GLuint program, const char *name, float x, float y, float z, float w);
void gl_set_vec4s(GLuint program, const char *name, int count, const float *values);
void gl_set_texture(GLuint program, const char *name, int unit, GLuint texture);

struct gl_texture_spec {
    int width, height;
    GLenum internal, format, type;
    const void *pixels; // rows packed tight, or NULL
    bool smooth, mipmaps;
    GLenum wrap; // 0 clamps
};

// For drawing into: smooth, with eight bits to a channel, in the order that the driver copies fastest.
struct gl_texture_spec gl_picture_spec(int width, int height);
// Leaves the new texture bound.
GLuint gl_texture(const struct gl_texture_spec *spec);

// A texture to draw into. With only a size, it stands for the window.
struct gl_target {
    GLuint texture, framebuffer, depth;
    int width, height;
    bool lacks_depth; // of a window that has no depth buffer
};

// Replaces whatever `target` held; it must be zeroed or initialised. The new one is left bound
// and, unless it holds integers, cleared.
bool gl_target_init(struct gl_target *target, const struct gl_texture_spec *spec, struct error *error);
// The same, unless it has that size already.
bool gl_target_fit(struct gl_target *target, const struct gl_texture_spec *spec, struct error *error);
// Unless it has one.
bool gl_target_add_depth(struct gl_target *target, struct error *error);
void gl_target_bind(const struct gl_target *target);
// Binds it for a pass that draws every pixel, so that a tiled GPU need not load the old ones from memory.
void gl_target_overwrite(const struct gl_target *target);
// For the bound target, when its depths will not be read again: a tiled GPU then need not store them.
void gl_target_forget_depth(const struct gl_target *target);
void gl_target_clear(const struct gl_target *target);
void gl_target_destroy(struct gl_target *target);
