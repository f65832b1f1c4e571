#include "protocol/predictor/sines.h"

enum {
    SLIGHT_PHASE_BITS = 36 // 2^-28 turns
};

bool sines_match(const struct sines *a, const struct sines *b) {
    bool same = a->count == b->count;
    for (int i = 0; same && i < a->count; i++) {
        const struct sine *one = &a->all[i];
        const struct sine *other = &b->all[i];
        uint64_t slight = (uint64_t)1 << SLIGHT_PHASE_BITS;
        same = one->is_radial == other->is_radial && one->x == other->x && one->y == other->y &&
               one->along_x == other->along_x && one->along_y == other->along_y &&
               one->amplitude == other->amplitude && one->per_metre == other->per_metre &&
               one->step == other->step && one->phase - other->phase + slight < 2 * slight;
    }
    return same;
}

void sines_write(const struct sines *sines, struct buffer *out) {
    for (const struct sine *sine = sines->all; sine < sines->all + sines->count; sine++) {
        buffer_put_uint(out, sine->is_radial, 1);
        buffer_put_f32(out, sine->x);
        buffer_put_f32(out, sine->y);
        buffer_put_f32(out, sine->along_x);
        buffer_put_f32(out, sine->along_y);
        buffer_put_f32(out, sine->amplitude);
        buffer_put_f32(out, sine->per_metre);
        buffer_put_uint(out, sine->phase, 8);
        buffer_put_uint(out, sine->step, 8);
    }
}

void sines_read(struct sines *sines, struct reader *in) {
    for (sines->count = 0; in->left && !in->failed && sines->count < MAX_SINES; sines->count++) {
        struct sine *sine = &sines->all[sines->count];
        sine->is_radial = reader_int_within(in, 1, 0, 1);
        sine->x = reader_f32(in, -1e6F, 1e6F);
        sine->y = reader_f32(in, -1e6F, 1e6F);
        sine->along_x = reader_f32(in, -1, 1);
        sine->along_y = reader_f32(in, -1, 1);
        sine->amplitude = reader_f32(in, 0, 1e3F);
        sine->per_metre = reader_f32(in, 0, 1e6F);
        sine->phase = reader_uint(in, 8);
        sine->step = reader_uint(in, 8);
    }
}
