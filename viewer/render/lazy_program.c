#include "viewer/render/lazy_program.h"

#include <string.h>

#include "viewer/render/shader_constants.h"

extern const struct asset viewer_shaders[];

static void forget(struct variant *variant) {
    glDeleteProgram(variant->program);
    gl_uniforms_destroy(variant->uniforms);
    *variant = (struct variant){0};
}

GLuint lazy_program_use(struct lazy_program *lazy, const char *vertex, const char *fragment,
                        const struct constant *constants, struct error *error) {
    struct gl_program_spec spec = {.files = viewer_shaders, .vertex = vertex, .fragment = fragment};
    struct variant wanted = {0};
    int count = 0;
    for (; constants && constants[count].name; count++) {
        if (!lazy->made) {
            lazy->mentioned[count] = gl_program_mentions(&spec, constants[count].name);
        }
        wanted.values[count] = lazy->mentioned[count] ? constants[count].value : 0;
    }
    for (struct variant *variant = lazy->variants; variant < lazy->variants + MAX_VARIANTS; variant++) {
        if (variant->program && memcmp(variant->values, wanted.values, sizeof wanted.values) == 0) {
            gl_use_program(variant->program, &variant->uniforms);
            return variant->program;
        }
    }
    struct buffer defines = {0};
    shader_constants_write(&defines);
    for (int i = 0; i < count; i++) {
        const char *type = constants[i].is_int ? "int" : "bool";
        buffer_printf(&defines, "const %s %s = %s(%d);", type, constants[i].name, type, wanted.values[i]);
    }
    spec.defines = buffer_text(&defines);
    wanted.program = gl_program(&spec, error);
    buffer_destroy(&defines);
    struct variant *oldest = &lazy->variants[lazy->made++ % MAX_VARIANTS];
    forget(oldest);
    *oldest = wanted;
    gl_use_program(oldest->program, &oldest->uniforms);
    return wanted.program;
}

void lazy_program_destroy(struct lazy_program *lazy) {
    for (int i = 0; i < MAX_VARIANTS; i++) {
        forget(&lazy->variants[i]);
    }
}
