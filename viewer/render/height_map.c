#include "viewer/render/height_map.h"

#include <string.h>

#include "common/maths.h"
#include "common/wide_vectors.h"

#define LEAST_HALF 0x1p-15F // this and less become 0
#define MOST_HALF 65504.0F

static inline uint32_t bits_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

// Two half floats, the first in the low bits. It is written so that compilers vectorise it.
static inline uint32_t halves(float first, float second) {
    enum {
        LOST_BITS = 13, // of the fraction
        EXPONENT_EXCESS = (127 - 15) << 23,
        HALF_STEP = 1 << (LOST_BITS - 1),
    };
    const float values[] = {first, second};
    uint32_t pair = 0;
    for (int i = 0; i < 2; i++) {
        float size = fabsf(values[i]);
        size = size > LEAST_HALF ? size : LEAST_HALF;
        size = size < MOST_HALF ? size : MOST_HALF;
        uint32_t sign = bits_of(values[i]) >> 16 & 0x8000;
        pair |= (sign | (bits_of(size) - EXPONENT_EXCESS + HALF_STEP) >> LOST_BITS) << 16 * i;
    }
    return pair;
}

struct level {
    const float *heights, *extra;
    float *room[2]; // for their halved forms
    int columns, rows;
    float cell;
};

WIDE_VECTORS static void pack_slopes(const struct level *level, int y, uint32_t *restrict slopes) {
    const int last = level->columns - 1;
    const float *row = level->heights + y * level->columns;
    const float *up = y ? row - level->columns : row;
    const float *down = y + 1 < level->rows ? row + level->columns : row;
    const float per_x = 0.5F / level->cell;
    const float per_y = up == row || down == row ? 2 * per_x : per_x;
    for (int x = 1; x < last; x++) {
        slopes[x] = halves((row[x + 1] - row[x - 1]) * per_x, (down[x] - up[x]) * per_y);
    }
    slopes[0] = halves((row[min_int(1, last)] - row[0]) * 2 * per_x, (down[0] - up[0]) * per_y);
    slopes[last] =
        halves((row[last] - row[max_int(last - 1, 0)]) * 2 * per_x, (down[last] - up[last]) * per_y);
}

// `texels` has room for two words for each cell, and for one more row.
WIDE_VECTORS static void pack(const struct level *level, const struct height_map *map,
                              uint32_t *restrict texels) {
    const int columns = level->columns;
    const float per_unit = 1 / map->unit;
    for (int y = 0; y < level->rows; y++) {
        if (map->slopes_only) {
            pack_slopes(level, y, texels + y * columns);
            continue;
        }
        uint32_t *restrict slopes = texels + 2 * columns * level->rows;
        uint32_t *restrict out = texels + 2 * y * columns;
        const float *heights = level->heights + y * columns;
        const float *extra = level->extra ? level->extra + y * columns : heights;
        const float per_extra_unit = level->extra ? per_unit : 0;
        pack_slopes(level, y, slopes);
        for (int x = 0; x < columns; x++) {
            out[2 * x] = slopes[x];
            out[2 * x + 1] = halves(heights[x] * per_unit, extra[x] * per_extra_unit);
        }
    }
}

// `in` has the size of `old`, and `out` that of `level`. They may be the same plane.
WIDE_VECTORS static void halve_plane(const struct level *old, const struct level *level, const float *in,
                                     float *out) {
    int right = old->columns > 1;
    int below = old->rows > 1 ? old->columns : 0;
    for (int y = 0; y < level->rows; y++) {
        const float *square = in + 2 * y * old->columns;
        for (int x = 0; x < level->columns; x++, square += 2) {
            out[y * level->columns + x] =
                0.25F * (square[0] + square[right] + square[below] + square[below + right]);
        }
    }
}

static void halve(struct level *level) {
    const struct level old = *level;
    level->columns = max_int(old.columns / 2, 1);
    level->rows = max_int(old.rows / 2, 1);
    level->cell *= 2;
    halve_plane(&old, level, old.heights, level->room[0]);
    level->heights = level->room[0];
    if (old.extra) {
        halve_plane(&old, level, old.extra, level->room[1]);
        level->extra = level->room[1];
    }
}

static GLenum format_of(const struct height_map *map) {
    return map->slopes_only ? GL_RG : GL_RGBA;
}

static void allocate(struct height_map *map, int columns, int rows, bool slopes_only) {
    glDeleteTextures(1, &map->texture);
    map->columns = columns;
    map->rows = rows;
    map->slopes_only = slopes_only;
    GLenum internal = slopes_only ? GL_RG16F : GL_RGBA16F;
    map->texture = gl_texture(&(struct gl_texture_spec){columns, rows, internal, format_of(map),
                                                        GL_HALF_FLOAT, .smooth = true, .mipmaps = true});
    for (int i = 1; i <= HEIGHT_MAP_MIPMAPS && max_int(columns, rows) >> i; i++) {
        glTexImage2D(GL_TEXTURE_2D, i, (GLint)internal, max_int(columns >> i, 1), max_int(rows >> i, 1), 0,
                     format_of(map), GL_HALF_FLOAT, NULL);
    }
}

void height_map_upload(struct height_map *map, const struct layer_shape *shape, const float *heights,
                       const float *extra, struct height_detail detail) {
    size_t quarter = (size_t)(shape->columns / 2 + 1) * (shape->rows / 2 + 1);
    map->halved.size = 0;
    float *room = (float *)buffer_extend(&map->halved, 2 * quarter * sizeof *room);
    struct level level = {
        heights,    detail.slopes_only ? NULL : extra, {room, room + quarter}, shape->columns, shape->rows,
        shape->cell};
    for (int i = 0; i < detail.halvings || max_int(level.columns, level.rows) > gl_max_texture_size(); i++) {
        halve(&level);
    }
    if (level.columns != map->columns || level.rows != map->rows || detail.slopes_only != map->slopes_only) {
        allocate(map, level.columns, level.rows, detail.slopes_only);
    }
    map->unit = shape->cell;
    memcpy(map->place,
           (float[]){shape->left, shape->top, 1 / (level.cell * (float)level.columns),
                     1 / (level.cell * (float)level.rows)},
           sizeof map->place);
    map->texels.size = 0;
    uint32_t *texels =
        (uint32_t *)buffer_extend(&map->texels, sizeof *texels * level.columns * (2 * level.rows + 1));
    glBindTexture(GL_TEXTURE_2D, map->texture);
    for (int i = 0;; i++) {
        pack(&level, map, texels);
        glTexSubImage2D(GL_TEXTURE_2D, i, 0, 0, level.columns, level.rows, format_of(map), GL_HALF_FLOAT,
                        texels);
        if (i == detail.mipmaps || max_int(level.columns, level.rows) == 1) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, i);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, i ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
            map->mipmaps = i;
            return;
        }
        halve(&level);
    }
}

void height_map_bind(const struct height_map *map, GLuint program, struct height_map_names names, int unit) {
    gl_set_texture(program, names.texture, unit, map->texture);
    gl_set_vec4s(program, names.place, 1, map->place);
    gl_set_vec4(program, names.scale, (float)map->columns, (float)map->rows, map->unit, 0);
}

void height_map_destroy(struct height_map *map) {
    glDeleteTextures(1, &map->texture);
    buffer_destroy(&map->texels);
    buffer_destroy(&map->halved);
    *map = (struct height_map){0};
}
