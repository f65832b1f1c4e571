#include "viewer/render/height_map.h"

#include <stdio.h>
#include <string.h>

#include "common/maths.h"

enum {
    LEVELS = 6
};

// Values too small for a normal half float become 0, and ones too large the largest.
static inline uint32_t half(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    int32_t size = (int32_t)((bits & 0x7fffffff) >> 12) - ((127 - 15) << 11);
    size = (size + 1) >> 1;
    size = size < 0x400 ? 0 : size > 0x7bff ? 0x7bff : size;
    return (bits >> 16 & 0x8000) | (uint32_t)size;
}

struct level {
    const float *heights, *extra;
    float *room[2]; // for their halved forms
    int columns, rows;
    float cell;
};

static inline void put_texel(uint16_t *texel, float height, float slope_x, float slope_y) {
    texel[0] = (uint16_t)half(height);
    texel[1] = (uint16_t)half(slope_x);
    texel[2] = (uint16_t)half(slope_y);
    texel[3] = 0;
}

static void pack(const struct level *level, float per_unit, uint16_t *restrict texels) {
    const int columns = level->columns;
    const int last = columns - 1;
    const float per_x = 0.5F / level->cell;
    for (int y = 0; y < level->rows; y++, texels += 4 * columns) {
        const float *row = level->heights + y * columns;
        const float *up = y ? row - columns : row;
        const float *down = y + 1 < level->rows ? row + columns : row;
        const float per_y = (up == row || down == row ? 1 : 0.5F) / level->cell;
        for (int x = 1; x < last; x++) {
            put_texel(texels + 4 * x, row[x] * per_unit, (row[x + 1] - row[x - 1]) * per_x,
                      (down[x] - up[x]) * per_y);
        }
        put_texel(texels, row[0] * per_unit, (row[min_int(1, last)] - row[0]) * 2 * per_x,
                  (down[0] - up[0]) * per_y);
        put_texel(texels + 4 * last, row[last] * per_unit,
                  (row[last] - row[max_int(last - 1, 0)]) * 2 * per_x, (down[last] - up[last]) * per_y);
        for (int x = 0; level->extra && x < columns; x++) {
            texels[4 * x + 3] = (uint16_t)half(level->extra[y * columns + x] * per_unit);
        }
    }
}

static void halve(struct level *level) {
    struct level old = *level;
    level->columns = max_int(old.columns / 2, 1);
    level->rows = max_int(old.rows / 2, 1);
    level->cell *= 2;
    int right = old.columns > 1;
    int below = old.rows > 1 ? old.columns : 0;
    const float *planes[] = {level->heights, level->extra};
    level->heights = level->room[0];
    level->extra = level->extra ? level->room[1] : NULL;
    for (int i = 0; i < 2 && planes[i]; i++) {
        for (int y = 0; y < level->rows; y++) {
            const float *in = planes[i] + 2 * y * old.columns;
            for (int x = 0; x < level->columns; x++, in += 2) {
                level->room[i][y * level->columns + x] =
                    0.25F * (in[0] + in[right] + in[below] + in[below + right]);
            }
        }
    }
}

static void allocate(struct height_map *map, int columns, int rows) {
    glDeleteTextures(1, &map->texture);
    map->columns = columns;
    map->rows = rows;
    map->texture = gl_texture(&(struct gl_texture_spec){.width = columns,
                                                        .height = rows,
                                                        .internal = GL_RGBA16F,
                                                        .format = GL_RGBA,
                                                        .type = GL_HALF_FLOAT,
                                                        .smooth = true,
                                                        .mipmaps = true});
    for (int i = 1; i < LEVELS && max_int(columns, rows) >> i; i++) {
        glTexImage2D(GL_TEXTURE_2D, i, GL_RGBA16F, max_int(columns >> i, 1), max_int(rows >> i, 1), 0,
                     GL_RGBA, GL_HALF_FLOAT, NULL);
    }
}

void height_map_upload(struct height_map *map, const struct layer_shape *shape, const float *heights,
                       const float *extra, struct height_detail detail) {
    size_t quarter = (size_t)(shape->columns / 2 + 1) * (shape->rows / 2 + 1);
    map->halved.size = 0;
    float *room = (float *)buffer_extend(&map->halved, 2 * quarter * sizeof *room);
    struct level level = {heights, extra, {room, room + quarter}, shape->columns, shape->rows, shape->cell};
    for (int i = 0; i < detail.halvings || max_int(level.columns, level.rows) > gl_max_texture_size(); i++) {
        halve(&level);
    }
    if (level.columns != map->columns || level.rows != map->rows) {
        allocate(map, level.columns, level.rows);
    }
    map->unit = shape->cell;
    memcpy(map->place,
           (float[]){shape->left, shape->top, 1 / (level.cell * (float)level.columns),
                     1 / (level.cell * (float)level.rows)},
           sizeof map->place);
    map->texels.size = 0;
    uint16_t *texels =
        (uint16_t *)buffer_extend(&map->texels, 4 * sizeof *texels * level.columns * level.rows);
    glBindTexture(GL_TEXTURE_2D, map->texture);
    for (int i = 0;; i++) {
        pack(&level, 1 / map->unit, texels);
        glTexSubImage2D(GL_TEXTURE_2D, i, 0, 0, level.columns, level.rows, GL_RGBA, GL_HALF_FLOAT, texels);
        if (!detail.mipmaps || i + 1 == LEVELS || max_int(level.columns, level.rows) == 1) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, i);
            return;
        }
        halve(&level);
    }
}

void height_map_bind(const struct height_map *map, GLuint program, const char *name, int unit) {
    char uniform[40];
    snprintf(uniform, sizeof uniform, "%s_texture", name);
    gl_set_texture(program, uniform, unit, map->texture);
    snprintf(uniform, sizeof uniform, "%s_place", name);
    gl_set_vec4s(program, uniform, 1, map->place);
    snprintf(uniform, sizeof uniform, "%s_scale", name);
    gl_set_vec4(program, uniform, (float)map->columns, (float)map->rows, map->unit, 0);
}

void height_map_destroy(struct height_map *map) {
    glDeleteTextures(1, &map->texture);
    buffer_destroy(&map->texels);
    buffer_destroy(&map->halved);
    *map = (struct height_map){0};
}
