#include "viewer/sound/composer.h"

#include "common/maths.h"
#include "common/random.h"

#define TICK_RATE 60.0
#define MEMORY_SECONDS 0.7 // over which it judges how busy the pond is
#define FEW_DROPS 12.0     // a second, that are all heard by themselves
#define MOST_PATTERS 400.0 // likewise: beyond that, each stands for several
#define EASY_EFFORT 3.0    // up to which nothing is made quieter: a little over one person's
#define QUIETENING 0.42    // at 0.5, no crowd would be louder than that
// What each counts toward the effort.
#define DROP_EFFORT 0.4
#define PATTER_EFFORT 0.01
#define FURROW_EFFORT 0.05
// A dent is a footfall if it is this large, in cubic metres: its depth times the square of its radius.
#define FOOTFALL_SIZE 19e-6
// Or if it falls beside a leg's wake: a furrow that is this much shallower, within so many ticks and radii.
#define WAKE_SHALLOWER 6.0F
#define WAKE_TICKS 12
#define WAKE_RADII 16.0F
#define STEADY_TICKS 2
#define LAP_CHANCE 0.03 // in a tick

static bool is_within(const struct cue *cue, const struct cue *other, float radii) {
    float dx = cue->x - other->x;
    float dy = cue->y - other->y;
    return dx * dx + dy * dy <= radii * radii * cue->radius * cue->radius;
}

enum happening {
    HAPPENING_STEADY, // a source, or a finger's trembling, which dent one place in every tick and trap no air
    HAPPENING_FURROW,
    HAPPENING_FOOTFALL,
    HAPPENING_DROP,
};

static enum happening judge(const struct composer *composer, const struct cue *cue) {
    bool is_by_wake = false;
    for (const struct cue *other = composer->recent; other < composer->recent + RECENT_CUES; other++) {
        double age = cue->tick - other->tick;
        if (other->radius == 0 || age <= 0 || age > WAKE_TICKS) {
            continue;
        }
        bool repeats = cue->length > 0 ? other->length == cue->length && is_within(cue, other, 0)
                                       : is_within(cue, other, 1);
        if (age <= STEADY_TICKS && repeats) {
            return HAPPENING_STEADY;
        }
        is_by_wake |= other->length > 0 && cue->depth > WAKE_SHALLOWER * fabsf(other->depth) &&
                      cue->radius > other->radius && is_within(cue, other, WAKE_RADII);
    }
    if (cue->length > 0) {
        return HAPPENING_FURROW;
    }
    bool is_large = cue->radius * cue->radius * fabsf(cue->depth) > FOOTFALL_SIZE;
    return is_large || is_by_wake ? HAPPENING_FOOTFALL : HAPPENING_DROP;
}

// The more drops there are, the fewer ring by themselves. Returns its effort.
static double write_drop(struct composer *composer, const struct cue *cue, struct score *score) {
    composer->drops += cue->nearness / MEMORY_SECONDS;
    double turn = random_next(&score->random) * composer->drops;
    if (turn < FEW_DROPS) {
        recipe_drop(score, cue);
        return DROP_EFFORT;
    }
    if (turn < MOST_PATTERS) {
        score->gain *= (float)sqrt(fmax(composer->drops / MOST_PATTERS, 1));
        recipe_patter(score, cue);
    }
    return PATTER_EFFORT;
}

// Returns its effort.
static double write_cue(struct composer *composer, const struct cue *cue, struct score *score) {
    enum happening happening = judge(composer, cue);
    if (happening == HAPPENING_STEADY) {
        return 0;
    }
    if (happening == HAPPENING_FURROW) {
        recipe_trickle(score, cue);
        return FURROW_EFFORT;
    }
    if (happening == HAPPENING_FOOTFALL) {
        recipe_slosh(score, cue);
        return 1;
    }
    if (cue->fish == CUE_AT_MOUTH) {
        recipe_gulp(score, cue);
        return DROP_EFFORT;
    }
    if (cue->fish == CUE_AT_TAIL) {
        recipe_swirl(score);
        return 0;
    }
    return write_drop(composer, cue, score);
}

static void move_on(struct composer *composer, double tick) {
    double kept = exp(-fabs(tick - composer->tick) / (MEMORY_SECONDS * TICK_RATE));
    composer->drops *= kept;
    composer->effort *= kept;
    composer->tick = tick;
}

static uint64_t seed_of(double tick, float x, float y) {
    return (uint64_t)llround(tick) << 40 ^ (uint64_t)llround(1e5 * x) << 20 ^ (uint64_t)llround(1e5 * y);
}

static void write_laps(struct composer *composer, const struct moment_heard *heard, double start,
                       struct score *score) {
    if (heard->lapping == 0) {
        return;
    }
    double last = floor(heard->tick);
    int ticks = (int)clamp(last - composer->lap_tick, 0, TICK_RATE);
    composer->lap_tick = last;
    for (int ago = 0; ago < ticks; ago++) {
        score->random = seed_of(last - ago, 0, 0);
        if (random_next(&score->random) < LAP_CHANCE) {
            score->delay = (float)(fmax(last - ago - start, 0) / TICK_RATE);
            score->across = (float)random_next(&score->random);
            score->gain = (float)heard->lapping;
            recipe_lap(score);
        }
    }
}

double composer_first_tick(const struct moment_heard *heard) {
    return heard->count ? heard->cues[0].tick : heard->tick;
}

int composer_write(struct composer *composer, const struct moment_heard *heard, double start,
                   struct sound *sounds) {
    struct score score = {.sounds = sounds, .room = SYNTH_VOICES};
    for (const struct cue *cue = heard->cues; cue < heard->cues + heard->count; cue++) {
        move_on(composer, cue->tick);
        score.random = seed_of(cue->tick, cue->x, cue->y);
        score.delay = (float)(fmax(cue->tick - start, 0) / TICK_RATE);
        score.across = cue->across;
        score.gain = cue->nearness * (float)pow(fmax(composer->effort / EASY_EFFORT, 1), -QUIETENING);
        composer->effort += cue->nearness * write_cue(composer, cue, &score) / MEMORY_SECONDS;
        composer->recent[composer->next] = *cue;
        composer->next = (composer->next + 1) % RECENT_CUES;
    }
    write_laps(composer, heard, start, &score);
    return score.count;
}
