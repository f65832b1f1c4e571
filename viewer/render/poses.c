#include "viewer/render/poses.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "common/random.h"
#include "protocol/notes/halo.h"

// A falling leaf, in its own sizes: the height that it comes from, and how far it swings on the way.
#define FALL_HEIGHT 9.0
#define FALL_SWING 1.6
#define THROW_HEIGHT 14.0 // of a pellet, likewise
#define DROP_GROWTH 0.7   // how much larger a koi looks, high in the air
#define DEPTH_SLACK 0.08  // a painted koi's depth may stray this far past the surface or the bottom
#define HALO_WIDTH 0.11   // spans, at its widest
#define STATE_SLACK 0.01  // turns: a state that is this near to resting is taken to be
// A lily in flower shares its place between the two, in its own sizes.
#define FLOWERING_PAD 0.78F
#define PAD_OFFSET (-0.2F)
#define FLOWER_OFFSET 0.36F

// Colours are sRGB, as 0xRRGGBB.
static const struct koi {
    uint32_t skin, patch;
    float patches, spots;
} koi[KOI_COUNT] = {
    [KOI_KOHAKU] = {.skin = 0xf4efe4, .patch = 0xe8380c, .patches = 0.56F},
    [KOI_SANKE] = {.skin = 0xf4efe4, .patch = 0xec4a10, .patches = 0.52F, .spots = 0.26F},
    [KOI_SHOWA] = {.skin = 0xf0ebe0, .patch = 0xe0300c, .patches = 0.55F, .spots = 0.47F},
    [KOI_OGON] = {.skin = 0xf4b830, .patch = 0xf6c444, .patches = 0.3F},
    [KOI_TANCHO] = {.skin = 0xf4f1ea, .patch = 0xe02c10, .patches = -1},
    [KOI_ORANGE] = {.skin = 0xf8842a, .patch = 0xf05c0c, .patches = 0.6F},
};
// A mixed school takes these in turn, so that even a small one has variety.
static const enum koi_colours mixture[] = {KOI_KOHAKU, KOI_OGON,   KOI_SANKE, KOI_ORANGE, KOI_SHOWA,
                                           KOI_KOHAKU, KOI_TANCHO, KOI_SANKE, KOI_ORANGE};
static const uint32_t leaf_colours[] = {0xb8341a, 0xd05a1c, 0xd89a28, 0x9a2a1c, 0xc8ac3c, 0xc0441c, 0x8c9a34};
static const uint32_t petal_colours[] = {0xf8cdd8, 0xfadde4, 0xf4b8cc};
static const uint32_t flower_colours[] = {0xf48cb4, 0xfaf2ee, 0xf6a8c4};
static const uint32_t pad_colours[] = {0x4a7a2c, 0x3a6a30, 0x66862e, 0x457438, 0x567030};
static const uint32_t lantern_colours[] = {0xffb060, 0xffa04c, 0xffc078};
static const uint32_t pellet_colours[] = {0xd89a50, 0xc8803c, 0xe0ac60};
static const uint32_t ball_colours[] = {0xe03020, 0x1868c8, 0xf4b818};

static void set_colour(float light[3], const struct own_colour *own, uint32_t usual) {
    for (int i = 0; i < 3; i++) {
        light[i] = (float)linear_light((own->given ? own->srgb[i] : usual >> (16 - 8 * i) & 255) / 255.0);
    }
}

static void add(struct poses *poses, enum pose_list list, const struct pose *pose) {
    if (pose->presence > 0) {
        buffer_append(&poses->lists[list], pose, sizeof *pose);
    }
}

static double value_of(const struct track *track, float blend) {
    return track->value - (1.0 - blend) * track->rate;
}

static float share_of(const struct track *tracks, enum track_id id, float blend) {
    return (float)clamp(value_of(&tracks[id], blend) / track_scales[id], 0, 1);
}

static float angle_of(const struct track *tracks, enum track_id id, float blend) {
    return (float)(2 * PI * remainder(value_of(&tracks[id], blend) / track_scales[id], 1));
}

// A painted koi drops in from the air, and in the end dives out of sight.
static void come_and_go(struct pose *pose, double depth) {
    double left = clamp((-depth - DEPTH_SLACK) / (1 - DEPTH_SLACK), 0, 1);
    double height = left * (2 - left); // it gathers speed
    pose->height = (float)(height * pose->size);
    pose->size *= (float)(1 + DROP_GROWTH * height);
    pose->presence *= (float)((1 - smooth_step(0.6, 0.95, left)) *
                              (1 - smooth_step(1 + DEPTH_SLACK, 2 - DEPTH_SLACK, depth)));
}

static void add_fish(struct poses *poses, struct pose pose, const struct group_look *group, int index,
                     const struct track *tracks, float blend) {
    bool is_mixed = group->colours == KOI_MIXED || group->colours >= KOI_COUNT;
    const struct koi *kind =
        &koi[is_mixed ? (int)mixture[(group->seed - 1 + index) % COUNT_OF(mixture)] : group->colours];
    set_colour(pose.colour, &group->colour, kind->skin);
    set_colour(pose.patch_colour, &group->patch_colour, kind->patch);
    pose.patches = kind->patches;
    pose.spots = kind->spots;
    pose.fish.depth = share_of(tracks, TRACK_DEPTH, blend);
    pose.fish.bend = angle_of(tracks, TRACK_BEND, blend);
    pose.fish.beat = angle_of(tracks, TRACK_BEAT, blend);
    pose.fish.effort = share_of(tracks, TRACK_EFFORT, blend);
    if (group->colours == KOI_PAINTED) {
        if (index >= MAX_GUESTS || tracks[TRACK_X].value < TRACK_NOWHERE / 2 || pose.x < 0) {
            return;
        }
        come_and_go(&pose, value_of(&tracks[TRACK_DEPTH], blend) / track_scales[TRACK_DEPTH]);
        pose.spots = poses->painted_ids[index] ? (float)(-1 - index) : pose.spots;
    }
    add(poses, POSES_FISH, &pose);
}

#define PICK(colours, chance) (colours)[(int)((chance)*COUNT_OF(colours))]

// Among so many lilies, rounded up.
static int count_flowers(int lilies, int percent) {
    return (lilies * percent + 99) / 100;
}

// Counted off, and not left to chance, so that even a few lilies have their share of flowers.
static bool has_flower(int index, int percent) {
    return count_flowers(index + 1, percent) > count_flowers(index, percent);
}

static struct pose moved_forward(struct pose pose, float sizes) {
    pose.x += sizes * pose.size * cosf(pose.angle);
    pose.y += sizes * pose.size * sinf(pose.angle);
    return pose;
}

static void add_lily(struct poses *poses, struct pose pose, const struct group_look *group, int index,
                     double chance) {
    if (has_flower(index, group->flower_percent)) {
        struct pose flower = moved_forward(pose, FLOWER_OFFSET);
        set_colour(flower.colour, &group->colour, PICK(flower_colours, chance));
        add(poses, POSES_FLOWERS, &flower);
        pose = moved_forward(pose, PAD_OFFSET);
        pose.size *= FLOWERING_PAD;
        pose.to_flower = (FLOWER_OFFSET - PAD_OFFSET) / FLOWERING_PAD;
    }
    set_colour(pose.colour, &(struct own_colour){0}, PICK(pad_colours, chance));
    add(poses, POSES_PADS, &pose);
}

// `left` runs from 1, high in the air, to 0 on the water.
static void flutter(struct pose *pose, double left) {
    double swing = 2 * PI * (pose->chance[0] + (1.3 + pose->chance[1]) * left);
    double way = 2 * PI * pose->chance[2];
    double off = pose->size * FALL_SWING * left * sin(swing);
    pose->x += (float)(off * cos(way) - pose->size * FALL_SWING * left);
    pose->y += (float)(off * sin(way));
    pose->angle += (float)(8 * (pose->chance[3] - 0.5) * left);
    pose->gape = (float)(1.3 * cos(swing) * smooth_step(0, 0.25, left));
    pose->height = (float)(pose->size * FALL_HEIGHT * left);
}

// `state` is in turns, as protocol/notes/life.h tells.
static void fall_or_sink(struct pose *pose, enum body_kind kind, double state) {
    double from_afloat = fraction(state) - STATE_AFLOAT;
    double gone = clamp((fabs(from_afloat) - STATE_SLACK) / (STATE_AFLOAT - 2 * STATE_SLACK), 0, 1);
    if (from_afloat > 0) {
        pose->sunk = (float)gone;
        pose->presence *= (float)(1 - smooth_step(0.1, 1, gone));
    } else if (kind == BODY_LEAF || kind == BODY_PETAL) {
        flutter(pose, gone);
        pose->presence *= (float)(1 - smooth_step(0.7, 1, gone));
    } else if (kind == BODY_FOOD) {
        pose->height = (float)(pose->size * THROW_HEIGHT * gone * (2 - gone));
        pose->presence *= (float)(1 - smooth_step(0.6, 1, gone));
    } else {
        pose->presence *= (float)(1 - gone);
    }
}

// `state` is NULL if the stream has none.
static void add_body(struct poses *poses, const struct group_look *group, int index,
                     const struct track *tracks, const struct track *state, float blend) {
    uint64_t seed = life_body_seed(group, index);
    struct pose pose = {.x = (float)(value_of(&tracks[TRACK_X], blend) * group->unit),
                        .y = (float)(value_of(&tracks[TRACK_Y], blend) * group->unit),
                        .angle = angle_of(tracks, TRACK_ANGLE, blend),
                        .size = (float)life_body_size(group, &seed),
                        .presence = 1 - poses->absence};
    for (int i = 0; i < COUNT_OF(pose.chance); i++) {
        pose.chance[i] = (float)random_next(&seed);
    }
    double chance = random_next(&seed);
    if (state && group->kind == BODY_FISH) {
        pose.gape = (float)smooth_step(2 * STATE_SLACK, 1, value_of(state, blend) / STATE_SCALE);
    } else if (state) {
        fall_or_sink(&pose, group->kind, value_of(state, blend) / STATE_SCALE);
    }
    switch (group->kind) {
    case BODY_FISH:
        add_fish(poses, pose, group, index, tracks, blend);
        break;
    case BODY_LILY:
        add_lily(poses, pose, group, index, chance);
        break;
    case BODY_LEAF:
        set_colour(pose.colour, &group->colour, PICK(leaf_colours, chance));
        add(poses, POSES_LEAVES, &pose);
        break;
    case BODY_PETAL:
        set_colour(pose.colour, &group->colour, PICK(petal_colours, chance));
        add(poses, POSES_PETALS, &pose);
        break;
    case BODY_BALL:
        set_colour(pose.colour, &group->colour, ball_colours[index % COUNT_OF(ball_colours)]);
        add(poses, POSES_BALLS, &pose);
        break;
    case BODY_LANTERN:
        set_colour(pose.colour, &group->colour, PICK(lantern_colours, chance));
        add(poses, POSES_LANTERNS, &pose);
        break;
    case BODY_FOOD:
        set_colour(pose.colour, &group->colour, PICK(pellet_colours, chance));
        add(poses, POSES_PELLETS, &pose);
        break;
    case BODY_PICTURE:
        if (group->picture_slot >= PICTURE_FLOATER && group->picture_slot < PICTURE_COUNT) {
            add(poses, POSES_PICTURES + group->picture_slot - PICTURE_FLOATER, &pose);
        }
        break;
    default: // of a later release
        break;
    }
}

static int deeper_first(const void *first, const void *second) {
    const struct pose *a = first;
    const struct pose *b = second;
    return (a->fish.depth < b->fish.depth) - (a->fish.depth > b->fish.depth);
}

// The first body's, with the others' after it. NULL if there is not one for each.
static const struct track *find_states(const struct life_look *life, const struct tracks *tracks) {
    if (!life->count || life->groups[life->count - 1].kind != BODY_STATES) {
        return NULL;
    }
    int bodies = 0;
    for (int i = 0; i + 1 < life->count; i++) {
        bodies += life->groups[i].count;
    }
    int states = life->groups[life->count - 1].count * life_tracks_of(BODY_STATES);
    return bodies > 0 && states >= bodies ? tracks->all + tracks->count - states : NULL;
}

void poses_compose(struct poses *poses, const struct life_look *life, const struct tracks *tracks,
                   float blend) {
    for (int list = 0; list < POSE_LISTS; list++) {
        poses->lists[list].size = 0;
    }
    int needed = 0;
    for (int i = 0; i < life->count; i++) {
        needed += life->groups[i].count * life_tracks_of(life->groups[i].kind);
    }
    if (needed != tracks->count) {
        return;
    }
    const struct track *next = tracks->all;
    const struct track *states = find_states(life, tracks);
    int body = 0;
    for (const struct group_look *group = life->groups; group < life->groups + life->count; group++) {
        for (int index = 0; index < group->count; index++, next += life_tracks_of(group->kind)) {
            if (group->size > 0 && group->kind != BODY_STATES) {
                add_body(poses, group, index, next, states ? states + body : NULL, blend);
            }
            body++;
        }
    }
    struct buffer *fish = &poses->lists[POSES_FISH];
    if (fish->size) {
        qsort(fish->data, fish->size / sizeof(struct pose), sizeof(struct pose), deeper_first);
    }
}

void poses_add_halos(struct poses *poses, const struct deck *halos, double tick, const double size[2],
                     double span) {
    for (int place = 0; place < DECK_PLACES; place++) {
        struct halo halo;
        if (!halo_read_card(&halo, deck_card(halos, place))) {
            continue;
        }
        double age = clamp(remainder(tick - halo.tick, 0x1p32) / HALO_TICKS, 0, 1);
        struct pose pose = {.x = (float)(halo.x * size[0]),
                            .y = (float)(halo.y * size[1]),
                            .size = (float)(HALO_WIDTH * span * (0.25 + 0.75 * age * (2 - age))),
                            .presence = (float)((1 - poses->absence) * smooth_step(0, 0.06, age) *
                                                (1 - smooth_step(0.15, 1, age)))};
        set_colour(pose.colour, &(struct own_colour){true, {halo.srgb[0], halo.srgb[1], halo.srgb[2]}}, 0);
        add(poses, POSES_HALOS, &pose);
    }
}

const struct pose *poses_find_painted(const struct poses *poses, int id) {
    const struct pose *fish = (const struct pose *)poses->lists[POSES_FISH].data;
    for (size_t i = 0; i < poses->lists[POSES_FISH].size / sizeof *fish; i++) {
        if (fish[i].spots < 0 && poses->painted_ids[(int)(-1 - fish[i].spots)] == id) {
            return &fish[i];
        }
    }
    return NULL;
}

void poses_destroy(struct poses *poses) {
    for (int list = 0; list < POSE_LISTS; list++) {
        buffer_destroy(&poses->lists[list]);
    }
}
