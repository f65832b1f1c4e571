// The part of gl.h that sets uniforms.
#include <stdlib.h>

#include "common/gl/gl.h"
#include "common/mem.h"

enum {
    SLOTS = 256, // beyond which names are looked up each time
    NO_SUCH_UNIFORM = -1,
};

struct gl_uniforms {
    GLuint program;
    const char *names[SLOTS]; // known by their addresses; NULL for a free slot
    GLint locations[SLOTS];
};

static struct gl_uniforms *in_use;

void gl_use_program(GLuint program, struct gl_uniforms **uniforms) {
    if (!*uniforms) {
        *uniforms = mem_alloc(1, sizeof **uniforms);
        (*uniforms)->program = program;
    }
    in_use = *uniforms;
    glUseProgram(program);
}

void gl_uniforms_destroy(struct gl_uniforms *uniforms) {
    if (in_use == uniforms) {
        in_use = NULL;
    }
    free(uniforms);
}

static GLint locate(GLuint program, const char *name) {
    for (int i = 0; in_use && in_use->program == program && i < SLOTS; i++) {
        size_t slot = ((uintptr_t)name + i) % SLOTS;
        if (!in_use->names[slot]) {
            in_use->names[slot] = name;
            in_use->locations[slot] = glGetUniformLocation(program, name);
        }
        if (in_use->names[slot] == name) {
            return in_use->locations[slot];
        }
    }
    return glGetUniformLocation(program, name);
}

void gl_set_int(GLuint program, const char *name, int value) {
    GLint location = locate(program, name);
    if (location != NO_SUCH_UNIFORM) {
        glUniform1i(location, value);
    }
}

void gl_set_float(GLuint program, const char *name, float value) {
    GLint location = locate(program, name);
    if (location != NO_SUCH_UNIFORM) {
        glUniform1f(location, value);
    }
}

void gl_set_vec2(GLuint program, const char *name, float x, float y) {
    GLint location = locate(program, name);
    if (location != NO_SUCH_UNIFORM) {
        glUniform2f(location, x, y);
    }
}

void gl_set_vec3(GLuint program, const char *name, float x, float y, float z) {
    GLint location = locate(program, name);
    if (location != NO_SUCH_UNIFORM) {
        glUniform3f(location, x, y, z);
    }
}

void gl_set_vec4s(GLuint program, const char *name, int count, const float *values) {
    GLint location = locate(program, name);
    if (location != NO_SUCH_UNIFORM && count > 0) {
        glUniform4fv(location, count, values);
    }
}

void gl_set_vec4(GLuint program, const char *name, float x, float y, float z, float w) {
    gl_set_vec4s(program, name, 1, (const float[]){x, y, z, w});
}

void gl_set_texture(GLuint program, const char *name, int unit, GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    gl_set_int(program, name, unit);
}
