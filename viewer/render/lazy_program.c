#include "viewer/render/lazy_program.h"

#include "common/buffer.h"

extern const struct asset viewer_shaders[];

GLuint lazy_program_get(struct lazy_program *lazy, const char *vertex, const char *fragment,
                        const struct constant *constants, struct error *error) {
    struct gl_program_spec spec = {.files = viewer_shaders, .vertex = vertex, .fragment = fragment};
    unsigned values = 0;
    for (int i = 0; constants[i].name; i++) {
        if (!lazy->made && gl_program_mentions(&spec, constants[i].name)) {
            lazy->mentioned |= 1U << i;
        }
        if (constants[i].value) {
            values |= lazy->mentioned & 1U << i;
        }
    }
    for (int i = 0; i < MAX_VARIANTS; i++) {
        if (lazy->variants[i].program && lazy->variants[i].values == values) {
            return lazy->variants[i].program;
        }
    }
    struct buffer defines = {0};
    for (int i = 0; constants[i].name; i++) {
        buffer_printf(&defines, "const bool %s = bool(%u);", constants[i].name, values >> i & 1);
    }
    spec.defines = buffer_text(&defines);
    struct variant *variant = &lazy->variants[lazy->made++ % MAX_VARIANTS];
    glDeleteProgram(variant->program);
    *variant = (struct variant){values, gl_program(&spec, error)};
    buffer_destroy(&defines);
    return variant->program;
}

void lazy_program_destroy(struct lazy_program *lazy) {
    for (int i = 0; i < MAX_VARIANTS; i++) {
        glDeleteProgram(lazy->variants[i].program);
    }
}
