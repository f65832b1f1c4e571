#include "protocol/predictor/dent.h"

#include "common/maths.h"

// 1/2 + 1/2 cos(pi r) from q = r * r, as the square of a series for cos(pi r / 2). Unlike cosf, it gives
// the same bits everywhere. server/solver/gpu/shaders/dent.frag has the same curves.
static inline float bell(float q) {
    float c =
        1 + q * (-1.2337005F + q * (0.2536695F + q * (-0.02086348F + q * (0.00091926F + q * -0.0000248F))));
    return q < 1 ? c * c : 0;
}

// Rises smoothly from 0 at -1 to 1 at +1.
static inline float ramp(float t) {
    t = clampf(t, -1, 1);
    return 0.5F + t * (0.75F - 0.25F * (t * t));
}

static inline float round_profile(float dx, float dy, float per_radius) {
    return bell((dx * dx + dy * dy) * (per_radius * per_radius));
}

static inline float trench_profile(const struct dent *dent, float dx, float dy, float per_radius) {
    float along = dx * dent->along_x + dy * dent->along_y;
    float across = (dy * dent->along_x - dx * dent->along_y) * per_radius;
    return bell(across * across) * (ramp(along * per_radius) - ramp((along - dent->length) * per_radius));
}

struct dent_box dent_box(const struct dent *dent, int columns, int rows) {
    float end_x = dent->x + dent->along_x * dent->length;
    float end_y = dent->y + dent->along_y * dent->length;
    float reach = 1.5F * dent->radius + 1; // a trench's corners lie sqrt(2) radii out
    return (struct dent_box){
        .left = (int)clampf(fminf(dent->x, end_x) - reach, 0, (float)columns),
        .top = (int)clampf(fminf(dent->y, end_y) - reach, 0, (float)rows),
        .right = (int)clampf(fmaxf(dent->x, end_x) + reach, 0, (float)columns),
        .bottom = (int)clampf(fmaxf(dent->y, end_y) + reach, 0, (float)rows),
    };
}

// With a constant `is_trench`, the compiler does several cells at once.
static inline __attribute__((always_inline)) void find_falls(struct dent dent, bool is_trench, float depth,
                                                             struct dent_box box, int y, float *falls) {
    float per_radius = 1 / dent.radius;
    float dy = ((float)y + 0.5F) - dent.y;
    for (int x = box.left; x < box.right; x++) {
        float dx = ((float)x + 0.5F) - dent.x;
        falls[x] = depth * (is_trench ? trench_profile(&dent, dx, dy, per_radius)
                                      : round_profile(dx, dy, per_radius));
    }
}

static void lower_row(const struct layer *layer, struct dent_box box, int y, float *restrict falls) {
    const struct height_range range = layer->range;
    float *restrict now = layer->now + y * layer->stride;
    float *restrict before = layer->before + y * layer->stride;
    if (layer->medium) {
        const uint8_t *medium = layer->medium + y * layer->shape.columns;
        for (int x = box.left; x < box.right; x++) {
            falls[x] = medium[x] == MEDIUM_SOLID ? 0 : falls[x];
        }
    }
    for (int x = box.left; x < box.right; x++) {
        now[x] = layer_limit(now[x] - falls[x], range);
        before[x] = layer_limit(before[x] - falls[x], range);
    }
}

void dent_apply(const struct dent *dent, struct layer *layer) {
    struct dent_box box = dent_box(dent, layer->shape.columns, layer->shape.rows);
    float depth = dent->depth / layer->shape.unit;
    float falls[LAYER_MAX_SIDE];
    for (int y = box.top; y < box.bottom; y++) {
        if (dent->length == 0) {
            find_falls(*dent, false, depth, box, y, falls);
        } else {
            find_falls(*dent, true, depth, box, y, falls);
        }
        lower_row(layer, box, y, falls);
    }
}

void dent_write(const struct dent *dent, struct buffer *out) {
    buffer_put_uint(out, dent->length > 0, 1);
    buffer_put_f32(out, dent->x);
    buffer_put_f32(out, dent->y);
    buffer_put_f32(out, dent->radius);
    buffer_put_f32(out, dent->depth);
    if (dent->length > 0) {
        buffer_put_f32(out, dent->along_x);
        buffer_put_f32(out, dent->along_y);
        buffer_put_f32(out, dent->length);
    }
}

struct dent dent_read(struct reader *in) {
    bool trench = reader_int_within(in, 1, 0, 1);
    struct dent dent = {0};
    dent.x = reader_f32(in, -1e7F, 1e7F);
    dent.y = reader_f32(in, -1e7F, 1e7F);
    dent.radius = reader_f32(in, 0.5F, 1e7F);
    dent.depth = reader_f32(in, -100, 100);
    if (trench) {
        dent.along_x = reader_f32(in, -1, 1);
        dent.along_y = reader_f32(in, -1, 1);
        dent.length = reader_f32(in, 0, 1e7F);
    }
    return dent;
}
