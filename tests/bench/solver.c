// bench-solver: milliseconds for one step of a 1024 x 1024 grid on the server's EGL device, by the product's
// solver and by the usual shader of one cell to a texel; and for copying as many bytes as a step must move.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/mem.h"
#include "server/solver/gpu/gpu_solver.h"
#include "server/solver/gpu/ripple.h"

enum {
    SIDE = 1024,
    STEPS = 32,
    ROUNDS = 7
};

// Height and the height before share a texel, which is sampled by coordinates. The stencil is the product's.
static const struct asset usual_files[] = {
    {"usual.vert",
     "out vec2 uv; void main() { uv = vec2((gl_VertexID & 1) << 1, gl_VertexID & 2);"
     "gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0); }",
     0},
    {"usual.frag",
     "uniform sampler2D water; uniform vec4 weights; in vec2 uv; out vec4 next;"
     "float at(float x, float y) { return texture(water, uv + vec2(x, y) / 1024.0).r; }"
     "void main() { vec4 here = texture(water, uv);"
     "float edges = at(-1.0, 0.0) + at(1.0, 0.0) + at(0.0, -1.0) + at(0.0, 1.0) - 4.0 * here.r;"
     "float corners = at(-1.0, -1.0) + at(1.0, -1.0) + at(-1.0, 1.0) + at(1.0, 1.0) - 4.0 * here.r;"
     "next = vec4(here.r + weights.z * (here.r - here.g) + weights.x * edges + weights.y * corners, here.r, "
     "0.0, 1.0); }",
     0},
    {0},
};

static const struct stencil stencil = {.edge = 0.27F, .corner = 0.07F, .keep = 0.998F, .substeps = STEPS};

struct rig {
    struct ripple ripple;
    GLuint usual;
    struct gl_target targets[2];
    uint8_t *memory;
};

static void step_ours(struct rig *rig) {
    ripple_advance(&rig->ripple);
}

static void step_usual(struct rig *rig) {
    glUseProgram(rig->usual);
    gl_set_vec4(rig->usual, "weights", stencil.edge, stencil.corner, stencil.keep, 0);
    for (int i = 0; i < STEPS; i++) {
        gl_target_bind(&rig->targets[!(i % 2)]);
        gl_set_texture(rig->usual, "water", 0, rig->targets[i % 2].texture);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
}

// A step reads two floats for each cell and writes one.
static void copy(struct rig *rig) {
    const size_t half = 6 * SIDE * SIDE;
    for (int i = 0; i < STEPS; i++) {
        memcpy(rig->memory + (i % 2 ? half : 0), rig->memory + (i % 2 ? 0 : half), half);
        __asm__ volatile("" ::: "memory");
    }
}

int main(void) {
    struct error error;
    struct rig rig = {.memory = mem_alloc(12, SIDE * SIDE)};
    struct egl *egl = egl_create(GPU_SOLVER_NEEDS, &error);
    bool ok = egl && ripple_init(&rig.ripple, &error) &&
              (rig.usual = gl_program(
                   &(struct gl_program_spec){usual_files, "usual.vert", "usual.frag", NULL}, &error));
    for (int i = 0; ok && i < 2; i++) {
        ok = gl_target_init(&rig.targets[i],
                            &(struct gl_texture_spec){SIDE, SIDE, GL_RGBA32F, GL_RGBA, .type = GL_FLOAT},
                            &error);
    }
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
        free(rig.memory);
        return 1;
    }
    ripple_resize(&rig.ripple, SIDE, SIDE);
    ripple_set_stencil(&rig.ripple, &stencil);
    ripple_dent(&rig.ripple, &(struct dent){500, 500, 700, .depth = 0.01F}, 1);
    void (*const ways[])(struct rig *) = {step_ours, step_usual, copy};
    double best[] = {INFINITY, INFINITY, INFINITY};
    for (int i = 0; i < ROUNDS * COUNT_OF(ways); i++) {
        double start = clock_now();
        ways[i % COUNT_OF(ways)](&rig);
        glFinish();
        best[i % COUNT_OF(ways)] = fmin(best[i % COUNT_OF(ways)], (clock_now() - start) * 1000 / STEPS);
    }
    printf("%.4f %.4f %.4f\n", best[0], best[1], best[2]);
    free(rig.memory);
    ripple_destroy(&rig.ripple);
    egl_destroy(egl);
    return 0;
}
