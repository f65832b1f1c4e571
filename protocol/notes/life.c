#include "protocol/notes/life.h"

#include <math.h>

#include "common/random.h"

#define SIZE_VARIETY 0.2 // bodies are up to this share larger or smaller
enum {
    VERSION = 1
};

const double track_scales[FISH_TRACKS] = {
    [TRACK_ANGLE] = 1 << 15, [TRACK_DEPTH] = 1 << 12,  [TRACK_BEND] = 1 << 13,
    [TRACK_BEAT] = 1 << 11,  [TRACK_EFFORT] = 1 << 11,
};

uint64_t life_body_seed(const struct group_look *group, int index) {
    return (uint64_t)group->seed << 32 | (uint64_t)group->kind << 16 | (uint64_t)index;
}

double life_body_size(const struct group_look *group, uint64_t *seed) {
    double variety = SIZE_VARIETY * (2 * random_next(seed) - 1);
    bool is_exact = group->kind == BODY_BALL || group->kind == BODY_PICTURE || group->kind == BODY_LANTERN;
    return is_exact ? group->size : group->size * (1 + variety);
}

float life_track_unit(const struct group_look *group, double pond_length) {
    double unseen = group->size * (group->kind == BODY_FISH ? 0.005 : 0.015);
    return (float)fmax(unseen / TRACK_TOLERANCE, pond_length / (1 << 30));
}

static void write_colour(const struct own_colour *colour, struct buffer *out) {
    buffer_put_uint(out, colour->given, 1);
    buffer_append(out, colour->srgb, sizeof colour->srgb);
}

static void read_colour(struct own_colour *colour, struct reader *in) {
    colour->given = reader_uint(in, 1);
    for (int i = 0; i < 3; i++) {
        colour->srgb[i] = (uint8_t)reader_uint(in, 1);
    }
}

void life_write(const struct life_look *life, struct buffer *out) {
    if (life->count) {
        buffer_put_uint(out, VERSION, 1);
    }
    for (const struct group_look *group = life->groups; group < life->groups + life->count; group++) {
        buffer_put_uint(out, group->kind, 1);
        buffer_put_uint(out, group->detail, 1);
        buffer_put_uint(out, group->count, 2);
        buffer_put_uint(out, group->seed, 4);
        buffer_put_f32(out, group->size);
        buffer_put_f32(out, group->unit);
        write_colour(&group->colour, out);
        write_colour(&group->patch_colour, out);
    }
}

void life_read(struct life_look *life, struct reader in) {
    life->count = 0;
    reader_int_within(&in, 1, VERSION, VERSION);
    while (in.left && !in.failed && life->count < MAX_GROUPS) {
        struct group_look *group = &life->groups[life->count++];
        group->kind = (int)reader_uint(&in, 1);
        group->detail = (int)reader_uint(&in, 1);
        group->count = reader_int_within(&in, 2, 0, MAX_FLOATERS);
        group->seed = (uint32_t)reader_uint(&in, 4);
        group->size = reader_f32(&in, 0, 1e4F);
        group->unit = reader_f32(&in, 0, 1);
        read_colour(&group->colour, &in);
        read_colour(&group->patch_colour, &in);
    }
    if (in.failed) {
        life->count = 0;
    }
}
