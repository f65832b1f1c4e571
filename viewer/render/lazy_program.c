#include "viewer/render/lazy_program.h"

#include <string.h>

#include "viewer/render/shader_constants.h"

extern const struct asset viewer_shaders[];

GLuint lazy_program_get(struct lazy_program *lazy, const char *vertex, const char *fragment,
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
    for (const struct variant *variant = lazy->variants; variant < lazy->variants + MAX_VARIANTS; variant++) {
        if (variant->program && memcmp(variant->values, wanted.values, sizeof wanted.values) == 0) {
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
    glDeleteProgram(oldest->program);
    *oldest = wanted;
    return wanted.program;
}

void lazy_program_destroy(struct lazy_program *lazy) {
    for (int i = 0; i < MAX_VARIANTS; i++) {
        glDeleteProgram(lazy->variants[i].program);
    }
}
