#include "server/solver/gpu/swell_pass.h"

#include <string.h>

bool swell_pass_init(struct swell_pass *pass, struct error *error) {
    pass->program = grid_program("swell.frag", NULL, error);
    return pass->program != 0;
}

void swell_pass_begin(struct swell_pass *pass, const struct sines *sines, const struct layer_shape *shape) {
    if (pass->readback.fence && layer_same_place(shape, &pass->shape) && sines_match(sines, &pass->sines)) {
        return;
    }
    pass->sines = *sines;
    pass->shape = *shape;
    float waves[MAX_SINES][8];
    for (int i = 0; i < sines->count; i++) {
        const struct sine *sine = &sines->all[i];
        memcpy(waves[i],
               (float[8]){sine->x, sine->y, sine->along_x, sine->along_y, sine->amplitude, sine->per_metre,
                          (float)ldexp((double)sine->phase, -64), sine->is_radial},
               sizeof waves[i]);
    }
    grid_fit(&pass->grid, shape->columns, shape->rows);
    glUseProgram(pass->program);
    gl_set_vec4(pass->program, "placing", shape->left, shape->top, shape->cell, 0);
    gl_set_int(pass->program, "count", sines->count);
    gl_set_vec4s(pass->program, "waves", 2 * sines->count, (const float *)waves);
    grid_draw(&pass->grid, pass->program);
    readback_begin(&pass->readback, &pass->grid);
}

void swell_pass_destroy(struct swell_pass *pass) {
    glDeleteProgram(pass->program);
    grid_destroy(&pass->grid);
    readback_destroy(&pass->readback);
}
