#include "protocol/stream/correction.h"

#include <string.h>

#include "common/maths.h"
#include "protocol/predictor/kernel.h"

enum {
    BLOCK = 8
};

static int blocks_across(const struct layer *layer) {
    return (layer->shape.columns + BLOCK - 1) / BLOCK;
}

static int block_count(const struct layer *layer) {
    return blocks_across(layer) * ((layer->shape.rows + BLOCK - 1) / BLOCK);
}

static size_t bitmap_size(const struct layer *layer) {
    return (block_count(layer) + 7) / 8;
}

// Visits the cells of the marked blocks in stream order. Start with only `layer` and `bitmap` set.
struct walk {
    const struct layer *layer;
    const uint8_t *bitmap;
    int next_block, left, right, bottom;
    int x, y;
};

static bool walk_next(struct walk *walk) {
    if (++walk->x < walk->right) {
        return true;
    }
    walk->x = walk->left;
    if (++walk->y < walk->bottom) {
        return true;
    }
    for (int count = block_count(walk->layer); walk->next_block < count;) {
        int block = walk->next_block++;
        if (walk->bitmap[block / 8] >> (block % 8) & 1) {
            walk->x = walk->left = block % blocks_across(walk->layer) * BLOCK;
            walk->y = block / blocks_across(walk->layer) * BLOCK;
            walk->right = min_int(walk->x + BLOCK, walk->layer->shape.columns);
            walk->bottom = min_int(walk->y + BLOCK, walk->layer->shape.rows);
            return true;
        }
    }
    return false;
}

struct search {
    const struct layer *layer;
    const struct truth *truth;
    float limit;
    bool *row_is_off;
};

static bool any_off(const struct search *search, int x, int y, int count) {
    const struct layer *layer = search->layer;
    return kernel_in_use()->any_off(layer->now + y * layer->stride + x,
                                    search->truth->now + y * search->truth->stride + x, count,
                                    layer->shape.unit, search->limit);
}

static void find_rows(const void *user, int first, int end) {
    const struct search *search = user;
    for (int y = first; y < end; y++) {
        search->row_is_off[y] = any_off(search, 0, y, search->layer->shape.columns);
    }
}

bool correction_find(const struct layer *layer, const struct truth *truth, float limit,
                     struct buffer *bitmap) {
    bitmap->size = 0;
    uint8_t *bits = memset(buffer_extend(bitmap, bitmap_size(layer)), 0, bitmap_size(layer));
    int columns = layer->shape.columns;
    bool row_is_off[LAYER_MAX_SIDE];
    const struct search search = {layer, truth, limit, row_is_off};
    bands_run(layer->bands, find_rows, &search, layer->shape.rows, columns);
    bool found = false;
    for (int y = 0; y < layer->shape.rows; y++) {
        found |= row_is_off[y];
        for (int x = 0; row_is_off[y] && x < columns; x += BLOCK) {
            int block = y / BLOCK * blocks_across(layer) + x / BLOCK;
            bits[block / 8] |= any_off(&search, x, y, min_int(BLOCK, columns - x)) << (block % 8);
        }
    }
    return found;
}

static int32_t count_steps(double amount, float step) {
    return (int32_t)rint(clamp(amount / step, INT32_MIN, INT32_MAX));
}

void correction_write(const struct layer *layer, const struct truth *truth, const struct buffer *bitmap,
                      struct correction_steps steps, struct buffer *out) {
    buffer_put_f32(out, steps.height);
    buffer_put_f32(out, steps.motion);
    buffer_append(out, bitmap->data, bitmap->size);
    double per_metre = 1.0 / layer->shape.unit;
    for (struct walk at = {.layer = layer, .bitmap = bitmap->data}; walk_next(&at);) {
        double real = truth->now[at.y * truth->stride + at.x] * per_metre;
        buffer_put_varint(out, count_steps(real - layer->now[at.y * layer->stride + at.x], steps.height));
    }
    for (struct walk at = {.layer = layer, .bitmap = bitmap->data}; walk_next(&at);) {
        int real = at.y * truth->stride + at.x;
        int guess = at.y * layer->stride + at.x;
        double real_motion = ((double)truth->now[real] - truth->before[real]) * per_metre;
        double guessed_motion = (double)layer->now[guess] - layer->before[guess];
        buffer_put_varint(out, count_steps(real_motion - guessed_motion, steps.motion));
    }
}

void correction_apply(struct layer *layer, struct reader *in) {
    float height_step = reader_f32(in, 1e-3F, 1e3F);
    float motion_step = reader_f32(in, 1e-3F, 1e3F);
    const uint8_t *bitmap = reader_bytes(in, bitmap_size(layer));
    for (struct walk at = {.layer = layer, .bitmap = bitmap}; !in->failed && walk_next(&at);) {
        float rise = (float)reader_varint(in) * height_step;
        layer->now[at.y * layer->stride + at.x] += rise;
        layer->before[at.y * layer->stride + at.x] += rise;
    }
    for (struct walk at = {.layer = layer, .bitmap = bitmap}; !in->failed && walk_next(&at);) {
        layer->before[at.y * layer->stride + at.x] -= (float)reader_varint(in) * motion_step;
    }
}
