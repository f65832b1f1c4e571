#include "protocol/garden/composer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "common/random.h"
#include "protocol/garden/site.h"

// Lengths are in metres at life size.
#define LEAST_SIDE 1.6     // of a pond with room for life-size koi
#define LEAST_ROOM 0.55    // likewise, from the middle of its widest water to land
#define LONGEST_POND 40.   // beyond which all is larger than life, so that the counts stay bounded
#define LONGEST_SWELL 100. // the length of pond that the shortest wave is allowed on
#define BANK_WIDTH 0.045   // of the pond's shorter side
// Counts are given for the default pond, which has this much water and shore.
#define USUAL_AREA 7.2
#define USUAL_SHORE 10.3
#define THINNING 0.65 // the power of the area that counts follow: a large pond as crowded would look restless
#define WIDE_AREA 3   // times the usual, above which a pond has more waves
#define WIDE_SWELL 0.65 // and they are lower by this
#define KOI_LENGTH 0.48
#define PAD_WIDTH 0.22
enum {
    USUAL_WAVES = 4,
    USUAL_ROCKS = 3,
    USUAL_KOI = 9,
    USUAL_CLUMPS = 2,
    MOST_KOI = 128,
    MOST_PADS = 22,   // in a clump
    FIRST_LAYOUT = 6, // added to the seed, so that the default is one with a clear middle, for a logo
    TRIES = 600,
    CANDIDATES = 6, // places that would do, of which the loneliest is taken
};

static const struct swell {
    const char *name;
    double amplitude, wavelength, speed, angle, phase;
} swells[PART_BANK - PART_WAVE] = {
    {"long", 0.002, 1.3, 0.3, 20, 0},
    {"cross", 0.0015, 0.9, 0.22, 115, 70},
    {"back", 0.001, 0.7, 0.18, 240, 200},
    {"short", 0.00075, 0.52, 0.15, 330, 140},
    // A wide pond has these too, since over many wavelengths the four would make a plain lattice.
    {"long-2", 0.002, 1.47, 0.32, 43, 110},
    {"long-3", 0.0017, 1.13, 0.27, 354, 290},
    {"cross-2", 0.0014, 1.03, 0.24, 141, 20},
    {"back-2", 0.0023, 1.83, 0.35, 263, 230},
    {"broad", 0.004, 3.1, 0.45, 74, 160},
    {"broad-2", 0.003, 2.37, 0.4, 168, 330},
};

// Rocks come in threes, as in a Japanese garden: a large one, a small one that leans on it, and one apart.
enum rock_role {
    BOULDER,
    COMPANION,
    STEPPING_STONE,
    ROCK_ROLES,
};
static const struct {
    const char *name;
    double radius;
} rock_roles[ROCK_ROLES] = {{"boulder", 0.23}, {"companion", 0.115}, {"stepping-stone", 0.14}};

static const struct drifter {
    const char *name;
    enum body_kind kind;
    int usual, most;
    double size, lifetime;
} drifters[GARDEN_PARTS - PART_LEAVES] = {
    {"leaves", BODY_LEAF, .usual = 6, .most = 280, .size = 0.115, .lifetime = 100},
    {"petals", BODY_PETAL, .usual = 110, .most = 320, .size = 0.042, .lifetime = 80},
    {"lanterns", BODY_LANTERN, .usual = 6, .most = 64, .size = 0.17},
};

struct spot {
    struct vec at;
    double radius;
};

struct composer {
    const struct garden *garden;
    struct site site;
    double scale;
    double area, shore;              // against the default pond's
    struct spot taken[GARDEN_PARTS]; // by the wanted parts so far
    int taken_count;
    struct composition *result;
};

double composer_scale(struct vec size) {
    return fmin(fmin(size.x, size.y) / LEAST_SIDE, fmax(fmax(size.x, size.y) / LONGEST_POND, 1));
}

enum op composer_op(int part) {
    if (part < PART_KOI) {
        return part < PART_BANK ? OP_WAVE : OP_OBSTACLE;
    }
    return part == PART_KOI ? OP_FISH : OP_FLOATERS;
}

void composer_name(int part, char name[NAME_MAX_BYTES + 1]) {
    const char *word = "bank";
    int number = 1;
    if (part >= PART_LEAVES) {
        word = drifters[part - PART_LEAVES].name;
    } else if (part >= PART_LILIES) {
        word = part == PART_LILIES + 1 ? "more-lilies" : "lilies";
        number = part == PART_LILIES + 1 ? 1 : part - PART_LILIES + 1;
    } else if (part == PART_KOI) {
        word = "koi";
    } else if (part >= PART_ROCK) {
        word = rock_roles[(part - PART_ROCK) % ROCK_ROLES].name;
        number = (part - PART_ROCK) / ROCK_ROLES + 1;
    } else if (part < PART_BANK) {
        word = swells[part].name;
    }
    if (number > 1) {
        snprintf(name, NAME_MAX_BYTES + 1, "%s-%d", word, number);
    } else {
        snprintf(name, NAME_MAX_BYTES + 1, "%s", word);
    }
}

int composer_find(const char *name) {
    for (int part = 0; part < GARDEN_PARTS; part++) {
        char own[NAME_MAX_BYTES + 1];
        composer_name(part, own);
        if (strcmp(own, name) == 0) {
            return part;
        }
    }
    return -1;
}

// To four figures, which read well, and within the key's range.
static void give(struct command *command, const char *key, double number) {
    const struct field *field = fields_find(op_specs[command->op].fields, key);
    if (field->type == FIELD_NUMBER) {
        double scale = 1;
        while (scale < 1e9 && fabs(number) * scale < 1000) {
            scale *= 10;
        }
        number = clamp(round(number * scale) / scale, field->min, field->max);
    }
    field_put(field, &command->as, 0, number);
    command_give(command, key);
}

static struct command *begin(struct composer *composer, int part, bool wanted) {
    struct command *command = &composer->result->parts[part];
    *command = command_make(composer_op(part));
    composer_name(part, command_name(command));
    command_give(command, "name");
    composer->result->wanted[part] = wanted;
    return command;
}

// Each part has its own, so that a change to one moves few others.
static uint64_t seed_of(const struct composer *composer, int part) {
    return ((uint64_t)composer->garden->seed + FIRST_LAYOUT) << 32 | (uint64_t)part;
}

static void give_seed(struct command *command, uint64_t *seed) {
    give(command, "seed", floor(random_between(seed, 1, 1e6)));
}

static double gap_to_others(const struct composer *composer, struct spot spot) {
    double gap = vec_length(composer->site.size);
    for (const struct spot *other = composer->taken; other < composer->taken + composer->taken_count;
         other++) {
        gap = fmin(gap, vec_distance(spot.at, other->at) - spot.radius - other->radius);
    }
    return gap;
}

// A place about `room` from the shore, and far from the other parts. Failing that, the nearest to it.
static struct vec find_place(const struct composer *composer, double radius, double room, uint64_t *seed) {
    const struct site *site = &composer->site;
    double leeway = fmax(0.2 * room, site->grid.cell);
    struct vec best = {0};
    double best_score = -INFINITY;
    for (int tried = 0, found = 0; tried < TRIES && found < CANDIDATES; tried++) {
        struct vec at = {random_between(seed, 0, site->size.x), 0};
        at.y = random_between(seed, 0, site->size.y);
        double miss = fabs(site_room(site, at) - room);
        double score = miss < leeway ? gap_to_others(composer, (struct spot){at, radius})
                                     : -vec_length(site->size) - miss;
        found += miss < leeway;
        if (score > best_score) {
            best_score = score;
            best = at;
        }
    }
    return best;
}

// Against the boulder, and about as far from the shore, so that no fish is wedged behind it.
static struct vec find_place_beside(const struct site *site, struct spot boulder, double radius,
                                    uint64_t *seed) {
    double room = site_room(site, boulder.at) - boulder.radius + radius;
    struct vec best = boulder.at;
    double least_miss = INFINITY;
    for (int tried = 0; tried < CANDIDATES; tried++) {
        struct vec at = vec_along(boulder.at, vec_at_angle(random_between(seed, 0, 2 * PI)),
                                  1.2 * boulder.radius + radius);
        double miss = fabs(site_room(site, at) - room);
        if (miss < least_miss) {
            least_miss = miss;
            best = at;
        }
    }
    return best;
}

static void put_at(struct composer *composer, int part, struct spot spot) {
    give(&composer->result->parts[part], "x", spot.at.x / composer->site.size.x);
    give(&composer->result->parts[part], "y", spot.at.y / composer->site.size.y);
    if (composer->result->wanted[part]) {
        composer->taken[composer->taken_count++] = spot;
    }
}

static const struct command *compose_bank(struct composer *composer, struct vec size) {
    struct command *bank = begin(composer, PART_BANK, composer->garden->bank > 0);
    uint64_t seed = seed_of(composer, PART_BANK);
    give(bank, "shape", SHAPE_BANK);
    give(bank, "width", composer->garden->bank * BANK_WIDTH * fmin(size.x, size.y));
    give_seed(bank, &seed);
    return bank;
}

static void compose_swell(struct composer *composer) {
    double length = fmax(composer->site.size.x, composer->site.size.y);
    double scale = fmax(composer->scale, length / LONGEST_SWELL);
    bool is_wide = composer->area > WIDE_AREA;
    for (int part = PART_WAVE; part < PART_BANK; part++) {
        const struct swell *swell = &swells[part];
        struct command *wave = begin(composer, part, is_wide || part - PART_WAVE < USUAL_WAVES);
        give(wave, "amplitude", swell->amplitude * composer->scale * (is_wide ? WIDE_SWELL : 1));
        give(wave, "wavelength", swell->wavelength * scale);
        give(wave, "speed", swell->speed * composer->scale);
        give(wave, "angle", swell->angle);
        give(wave, "phase", swell->phase);
    }
}

static void compose_rocks(struct composer *composer) {
    long count = lround(composer->garden->rocks * USUAL_ROCKS * composer->shore);
    double grandeur = clamp(portable_pow(composer->area, 0.2), 0.8, 2.2); // a large pond can take larger ones
    struct spot spot = {0};
    for (int part = PART_ROCK; part < PART_KOI; part++) {
        struct command *rock = begin(composer, part, part - PART_ROCK < count);
        enum rock_role role = (part - PART_ROCK) % ROCK_ROLES;
        uint64_t seed = seed_of(composer, part);
        double radius =
            rock_roles[role].radius * composer->scale * grandeur * random_between(&seed, 0.85, 1.2);
        give(rock, "shape", SHAPE_STONE);
        give(rock, "radius", radius);
        give(rock, "angle", floor(random_between(&seed, 0, 360)));
        give_seed(rock, &seed);
        double room = 1.4 * radius + random_between(&seed, 0, 0.3) * composer->site.most_room;
        struct vec at = role == COMPANION ? find_place_beside(&composer->site, spot, radius, &seed)
                                          : find_place(composer, radius, room, &seed);
        spot = (struct spot){at, radius};
        put_at(composer, part, spot);
    }
}

static int count_for_area(const struct composer *composer, double usual, int most) {
    return (int)fmin(round(usual * portable_pow(composer->area, THINNING)), most);
}

static void compose_koi(struct composer *composer) {
    int count = count_for_area(composer, composer->garden->koi * USUAL_KOI, MOST_KOI);
    struct command *koi = begin(composer, PART_KOI, count > 0);
    give(koi, "count", count);
    give(koi, "size", KOI_LENGTH * composer->scale);
    give(koi, "seed", composer->garden->seed);
}

static void compose_lilies(struct composer *composer) {
    long count = lround(composer->garden->lilies * USUAL_CLUMPS * composer->shore);
    for (int part = PART_LILIES; part < PART_LEAVES; part++) {
        struct command *lilies = begin(composer, part, part - PART_LILIES < count);
        uint64_t seed = seed_of(composer, part);
        // The more water there is to each length of shore, the larger the clumps.
        double roominess = composer->area / fmax(composer->shore, 0.1);
        double pads = clamp(round(roominess * random_between(&seed, 5, 8.5)), 3, MOST_PADS);
        double size = PAD_WIDTH * composer->scale * random_between(&seed, 0.88, 1.12);
        double spread = 0.42 * size * sqrt(pads);
        give(lilies, "kind", BODY_LILY);
        give(lilies, "count", pads);
        give(lilies, "size", size);
        give(lilies, "spread", spread);
        give(lilies, "flowers", 0.22);
        give_seed(lilies, &seed);
        double room = 1.1 * spread + random_between(&seed, 0, 0.15) * composer->site.most_room;
        put_at(composer, part, (struct spot){find_place(composer, spread, room, &seed), spread});
    }
}

static void compose_drifters(struct composer *composer) {
    const struct garden *garden = composer->garden;
    const double amounts[COUNT_OF(drifters)] = {garden->leaves, garden->petals, garden->lanterns};
    for (int i = 0; i < COUNT_OF(drifters); i++) {
        const struct drifter *drifter = &drifters[i];
        int count = count_for_area(composer, amounts[i] * drifter->usual, drifter->most);
        struct command *group = begin(composer, PART_LEAVES + i, count > 0);
        give(group, "kind", drifter->kind);
        give(group, "count", count);
        give(group, "size", drifter->size * composer->scale);
        give(group, "drift", 0.01 * composer->scale);
        give(group, "lifetime", drifter->lifetime);
        give(group, "seed", garden->seed);
    }
}

struct composition *composer_compose(const struct garden *garden, struct vec size,
                                     const struct obstacle *plan, int plan_count) {
    struct composer composer = {garden, .result = mem_alloc(1, sizeof *composer.result)};
    struct obstacle *land = mem_alloc(plan_count + 1, sizeof *land);
    memcpy(land, plan, plan_count * sizeof *land);
    land[plan_count] = compose_bank(&composer, size)->as.obstacle;
    composer.site = site_survey(size, land, plan_count + composer.result->wanted[PART_BANK]);
    free(land);

    double largest = composer_scale(size);
    composer.scale = composer.result->scale =
        clamp(composer.site.most_room / LEAST_ROOM, largest / 2, largest);
    composer.area = composer.site.area / squared(composer.scale) / USUAL_AREA;
    composer.shore = composer.site.shore / composer.scale / USUAL_SHORE;
    compose_swell(&composer);
    compose_rocks(&composer);
    compose_koi(&composer);
    compose_lilies(&composer);
    compose_drifters(&composer);
    site_destroy(&composer.site);
    return composer.result;
}
