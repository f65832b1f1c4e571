// Runs a shader that reads each cell's neighbours (see shaders/laplacian.glsl): a quick variant over the
// whole grid, and a thorough one over its rim.
#pragma once

#include "protocol/predictor/stencil.h"
#include "server/solver/gpu/grid.h"

// Texture units. A shader's own start at the last.
enum {
    UNIT_SOURCE,
    UNIT_MEDIUM,
    UNIT_OWN,
};

enum laplacian_variant {
    LAPLACIAN_OPEN,
    LAPLACIAN_MEDIUM,
    LAPLACIAN_RIM,
    LAPLACIAN_WRAPPING_RIM,
    LAPLACIAN_VARIANTS,
};

// One shader's variants, each compiled when it is first drawn with. Zero-initialise.
struct laplacian_programs {
    GLuint variants[LAPLACIAN_VARIANTS];
};

void laplacian_programs_destroy(struct laplacian_programs *programs);

struct laplacian_pass {
    const char *fragment, *defines; // as for grid_program
    const struct stencil *stencil;
    const struct grid *source, *target;
    const float *weights; // four; NULL for the stencil's
    bool is_level;        // of the blur pyramid, for which a fixed side is a mirror that turns heights over
    const GLuint *media;  // for each shift; 0 for open water
    void (*prepare)(const void *user, GLuint program); // sets the shader's own uniforms; may be NULL
    const void *user;
};

// If the driver cannot compile the shader, there is no way on: this says so and exits.
void laplacian_pass_draw(struct laplacian_programs *programs, const struct laplacian_pass *pass);
// For any shader that includes shaders/packed.glsl.
void laplacian_pass_bind_medium(GLuint program, GLuint medium);
