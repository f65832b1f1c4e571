// How every viewer draws the pond, and the note that carries this in the stream.
#pragma once

#include "common/reader.h"
#include "protocol/wave.h"

struct look {
    double ambient;
    double bump, bump_repeat, bump_speed;
};

// A field's position here is its number in the stream: add only at the end.
extern const struct field look_fields[];

struct shading {
    struct look look;
    struct paced_clock wave_clock;   // seconds, for the waves
    struct paced_clock scroll_clock; // how far the bump map has drifted, in its own widths
    struct wave bumps[MAX_WAVES];
    int bump_count;
};

// Whether the picture changes from tick to tick over still heights.
bool shading_moves(const struct shading *shading);
void shading_write(const struct shading *shading, struct buffer *out);
// What the note lacks, or holds out of range, keeps its default: a viewer can always draw something.
void shading_read(struct shading *shading, struct reader in);
