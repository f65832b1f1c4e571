#include "protocol/predictor/stencil.h"

#include <string.h>

#include "common/maths.h"

bool stencil_equal(const struct stencil *a, const struct stencil *b) {
    return memcmp((const char *)a, (const char *)b, sizeof *a) == 0; // it has no padding
}

int stencil_beyond(const struct stencil *stencil, enum side side, int columns, int rows) {
    int last = (side == SIDE_LEFT || side == SIDE_RIGHT ? columns : rows) - 1;
    bool low = side == SIDE_LEFT || side == SIDE_TOP;
    switch (stencil->sides[side]) {
    case EDGE_REFLECT:
        return low ? 0 : last;
    case EDGE_ABSORB:
        return low ? min_int(1, last) : max_int(last - 1, 0);
    case EDGE_WRAP:
        return low ? last : 0;
    default:
        return -1;
    }
}

static int is_water(const uint8_t *medium, int columns, int x, int y) {
    return x < 0 || y < 0 || medium[y * columns + x] != MEDIUM_SOLID;
}

void stencil_count_links(const struct stencil *stencil, const uint8_t *medium, int columns, int rows,
                         uint8_t *links) {
    int beyond[SIDE_COUNT];
    for (int side = 0; side < SIDE_COUNT; side++) {
        beyond[side] = stencil_beyond(stencil, side, columns, rows);
    }
    for (int y = 0; y < rows; y++) {
        int up = y ? y - 1 : beyond[SIDE_TOP];
        int down = y + 1 < rows ? y + 1 : beyond[SIDE_BOTTOM];
        for (int x = 0; x < columns; x++) {
            int left = x ? x - 1 : beyond[SIDE_LEFT];
            int right = x + 1 < columns ? x + 1 : beyond[SIDE_RIGHT];
            int edges = is_water(medium, columns, left, y) + is_water(medium, columns, right, y) +
                        is_water(medium, columns, x, up) + is_water(medium, columns, x, down);
            int corners = is_water(medium, columns, left, up) + is_water(medium, columns, right, up) +
                          is_water(medium, columns, left, down) + is_water(medium, columns, right, down);
            links[y * columns + x] = (uint8_t)(edges + 16 * corners);
        }
    }
}

void stencil_write(const struct stencil *stencil, struct buffer *out) {
    buffer_put_f32(out, stencil->edge);
    buffer_put_f32(out, stencil->corner);
    buffer_put_f32(out, stencil->keep);
    buffer_put_f32(out, stencil->pull);
    buffer_put_f32(out, stencil->courant);
    buffer_put_uint(out, stencil->substeps, 1);
    for (int side = 0; side < SIDE_COUNT; side++) {
        buffer_put_uint(out, stencil->sides[side], 1);
    }
}

struct stencil stencil_read(struct reader *in) {
    struct stencil stencil = {0};
    stencil.edge = reader_f32(in, -4, 4);
    stencil.corner = reader_f32(in, -4, 4);
    stencil.keep = reader_f32(in, -4, 4);
    stencil.pull = reader_f32(in, -4, 4);
    stencil.courant = reader_f32(in, 0, 4);
    stencil.substeps = reader_int_within(in, 1, 0, STENCIL_MAX_SUBSTEPS);
    for (int side = 0; side < SIDE_COUNT; side++) {
        stencil.sides[side] = reader_int_within(in, 1, EDGE_REFLECT, EDGE_WRAP);
    }
    return stencil;
}

void dispersion_write(const struct dispersion *dispersion, struct buffer *out) {
    buffer_put_f32(out, dispersion->own);
    buffer_put_f32(out, dispersion->sharpen);
    buffer_put_f32(out, dispersion->viscosity);
    buffer_put_f32(out, dispersion->sponge);
    for (int side = 0; side < SIDE_COUNT; side++) {
        buffer_put_uint(out, dispersion->sponge_widths[side], 2);
    }
    buffer_put_uint(out, dispersion->levels, 1);
    for (int level = 0; level < dispersion->levels; level++) {
        buffer_put_f32(out, dispersion->blurs[level].centre);
        buffer_put_f32(out, dispersion->blurs[level].across);
        buffer_put_f32(out, dispersion->blurs[level].down);
        buffer_put_f32(out, dispersion->blurs[level].corner);
    }
}

struct dispersion dispersion_read(struct reader *in) {
    struct dispersion dispersion = {0};
    dispersion.own = reader_f32(in, -4, 4);
    dispersion.sharpen = reader_f32(in, -4, 4);
    dispersion.viscosity = reader_f32(in, -4, 4);
    dispersion.sponge = reader_f32(in, 0, 1);
    for (int side = 0; side < SIDE_COUNT; side++) {
        dispersion.sponge_widths[side] = (int)reader_uint(in, 2);
    }
    dispersion.levels = reader_int_within(in, 1, 1, DISPERSION_MAX_LEVELS);
    for (int level = 0; level < dispersion.levels; level++) {
        dispersion.blurs[level].centre = reader_f32(in, -1e6F, 1e6F);
        dispersion.blurs[level].across = reader_f32(in, -1e6F, 1e6F);
        dispersion.blurs[level].down = reader_f32(in, -1e6F, 1e6F);
        dispersion.blurs[level].corner = reader_f32(in, -1e6F, 1e6F);
    }
    return dispersion;
}
