#include "server/solver/gpu/filter_table.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"

// A table has a column for each texel that is drawn: two rows of places, and then a row of weights for each
// tap.
enum {
    PLACE_ROWS = 2,
    ROWS = PLACE_ROWS + FILTER_TABLE_MAX_TAPS,
};

struct column {
    int count;
    int texels[FILTER_TABLE_MAX_TAPS];
    float weights[FILTER_TABLE_MAX_TAPS][4];
};

static float *weights_for(struct column *column, int texel) {
    int tap = 0;
    while (tap < column->count && column->texels[tap] != texel) {
        tap++;
    }
    column->count = max_int(column->count, tap + 1);
    column->texels[tap] = texel;
    return column->weights[tap];
}

// For the texel of the outputs `first` and `first` + 1.
static struct column make_column(const struct weighted_filter *weighted, int source_shift, int first) {
    const struct filter *filter = &weighted->filter;
    struct column column = {0};
    for (int output = max_int(first, 0); output < min_int(first + 2, filter->outputs); output++) {
        for (int tap = 0; tap < filter->taps; tap++) {
            float sign;
            int cell = filter_fold(filter, filter_first(filter, output) + tap, &sign) + source_shift;
            weights_for(&column, cell / 2)[2 * (output - first) + cell % 2] +=
                sign * weighted->weights[tap * filter->outputs + output];
        }
    }
    return column;
}

void filter_table_init(struct filter_table *table, const struct weighted_filter filters[2],
                       const struct grid *source, int target_shift) {
    table->is_regular = filters[0].filter.is_regular && filters[1].filter.is_regular;
    for (int axis = 0; axis < 2; axis++) {
        int width = filters[axis].filter.outputs / 2 + 1;
        int source_size = axis ? source->target.height : source->target.width;
        float(*texels)[4] = mem_alloc((size_t)ROWS * width, sizeof *texels);
        for (int x = 0; x < width; x++) {
            struct column column = make_column(&filters[axis], source->shift, 2 * x - target_shift);
            for (int tap = 0; tap < column.count; tap++) {
                texels[tap / 4 * width + x][tap % 4] =
                    ((float)column.texels[tap] + 0.5F) / (float)source_size;
                for (int i = 0; i < 4; i++) {
                    texels[(PLACE_ROWS + tap) * width + x][i] = column.weights[tap][i];
                }
            }
            table->taps = max_int(table->taps, column.count);
        }
        table->textures[axis] = gl_texture(&(struct gl_texture_spec){.width = width,
                                                                     .height = ROWS,
                                                                     .internal = GL_RGBA32F,
                                                                     .format = GL_RGBA,
                                                                     .type = GL_FLOAT,
                                                                     .pixels = texels});
        free(texels);
    }
}

void filter_table_bind(const struct filter_table *table, const struct grid *source, GLuint program,
                       const char *name, int unit) {
    static const char *const axes[] = {"across", "down"};
    gl_set_texture(program, name, unit, source->target.texture);
    for (int axis = 0; axis < 2; axis++) {
        char uniform[40];
        snprintf(uniform, sizeof uniform, "%s_%s", name, axes[axis]);
        gl_set_texture(program, uniform, unit + 1 + axis, table->textures[axis]);
    }
}

void filter_table_destroy(struct filter_table *table) {
    glDeleteTextures(2, table->textures);
    *table = (struct filter_table){0};
}
