// The `water` model's substep on the GPU. protocol/predictor/water_step.h explains it.
#pragma once

#include "server/solver/gpu/filter_table.h"
#include "server/solver/gpu/laplacian_pass.h"

enum filter_pass {
    PASS_HALVE,
    PASS_ENLARGE,
    PASS_LAST,
    FILTER_PASSES,
};

// Zero-initialise.
struct dispersive {
    int count;
    struct dispersive_level {
        struct grid halved, sum;
        struct filter_table halve, enlarge;
        GLuint fades[2]; // for each shift; 0 if nothing is solid
    } levels[DISPERSION_MAX_LEVELS];
    struct grid laplacian;
    struct grid earlier; // the next substep's `before`
    GLuint framebuffer;  // for drawing both time levels at once

    // The last two indices are whether a filter is regular, and its taps.
    struct laplacian_programs first_pass, filter_passes[FILTER_PASSES][2][FILTER_TABLE_MAX_TAPS + 1];
};

// After any change of the size, the number of levels, the sides or the medium, which may be NULL.
// A stencil with no dispersion leaves it holding no grids.
void dispersive_prepare(struct dispersive *dispersive, const struct stencil *stencil, const uint8_t *medium,
                        int columns, int rows);

struct dispersive_step {
    const struct stencil *stencil;
    const GLuint *media;
    const struct grid *now, *before; // of shift 0
    struct grid *next;
};

// Draws the two time levels of a substep later: `step->next`, and `dispersive->earlier`.
void dispersive_draw(struct dispersive *dispersive, const struct dispersive_step *step);
void dispersive_destroy(struct dispersive *dispersive);
