// Analytic waves as the stream describes them. With p in metres, the height of one is
// amplitude * sin(2 pi (s * per_metre + phase)), where s is the distance from (x, y): along the direction for
// a plane wave, and straight for a radial one.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum {
    MAX_SINES = 32
};

struct sine {
    bool is_radial;
    float x, y, along_x, along_y;
    float amplitude, per_metre;
    uint64_t phase, step; // in 2^-64 turns, so that months add up exactly; the step is a tick's
};

struct sines {
    int count;
    struct sine all[MAX_SINES];
};

// Whether they are the same, but for a rounding of their phases that no height could show.
bool sines_match(const struct sines *a, const struct sines *b);
void sines_write(const struct sines *sines, struct buffer *out);
void sines_read(struct sines *sines, struct reader *in);

// sin(2 pi turns), to 2e-7. Unlike sinf, it gives the same bits everywhere.
// server/solver/gpu/shaders/swell.frag has the same curve.
static inline float sine_of_turns(float turns) {
    float t = turns - ((turns + 0x1.8p23F) - 0x1.8p23F); // less the nearest whole number
    float half = t < 0 ? -0.5F : 0.5F;
    t = t * t > 0.0625F ? half - t : t;
    float q = t * t;
    return t * (6.2831852F + q * (-41.341656F + q * (81.601006F + q * (-76.549782F + q * 39.536706F))));
}
