// The numbers of each recipe were set by its spectrogram and its measured loudness, and not by ear.
#include "viewer/sound/recipes.h"

#include "common/maths.h"
#include "common/random.h"

// A bubble's radius, in metres.
#define SMALLEST_BUBBLE 0.0003
#define LARGEST_BUBBLE 0.012
#define USUAL_BUBBLE 0.003 // which has the amplitude below
#define USUAL_AMPLITUDE 0.25
#define LOUDEST_BUBBLE 0.004  // beyond which it grows no louder
#define BUBBLE_SHARE 0.12     // of the side of a cube as large as a drop's dent
#define BUBBLE_ATTACK 6000.0F // per second
#define TRICKLE_BUBBLES 2.5   // for each of its radii that a finger goes
#define USUAL_STEEPNESS 0.2   // a furrow's depth over its radius
#define LOUDNESS 1.8          // of them all
#define TICK_SECONDS (1.0 / 60)
enum {
    MOST_TRICKLE_BUBBLES = 4, // for one furrow
    SLOSH_BUBBLES = 12,
};

static double chance(struct score *score, double low, double high) {
    return random_between(&score->random, low, high);
}

// There are far more small bubbles than large.
static double some_radius(struct score *score, double smallest, double largest) {
    return smallest * pow(largest / smallest, squared(chance(score, 0, 1)));
}

static void add(struct score *score, struct sound sound, double delay, double gain) {
    if (score->count < score->room && gain * score->gain > 0) {
        sound.delay = score->delay + (float)delay;
        sound.across = score->across;
        sound.amplitude *= (float)(LOUDNESS * gain) * score->gain;
        score->sounds[score->count++] = sound;
    }
}

struct sound recipe_bubble(double radius) {
    radius = clamp(radius, SMALLEST_BUBBLE, LARGEST_BUBBLE);
    double pitch = 3 / radius;
    double decay = 0.043 * pitch + 0.0014 * pitch * sqrt(pitch);
    return (struct sound){
        .pitch = (float)pitch,
        .rise = (float)(0.1 * decay), // as it nears the surface
        .attack = (float)decay + BUBBLE_ATTACK,
        .decay = (float)decay,
        .amplitude = (float)(USUAL_AMPLITUDE * pow(fmin(radius, LOUDEST_BUBBLE) / USUAL_BUBBLE, 1.5))};
}

// A band of noise round about that pitch, which swells and fades in about those times, in seconds.
static struct sound rush(struct score *score, double pitch, double swelling, double fading) {
    double varied = pitch * chance(score, 0.75, 1.3);
    return (struct sound){.pitch = (float)varied,
                          .attack = (float)(1 / fading + 1 / swelling),
                          .decay = (float)(1 / fading),
                          .amplitude = 1,
                          .noise = (uint32_t)chance(score, 1, UINT32_MAX)};
}

// Bubbles between two radii, at any time between two others.
static void add_bubbles(struct score *score, int count, const double radii[2], const double times[2],
                        double gain) {
    for (int i = 0; i < count; i++) {
        struct sound bubble = recipe_bubble(some_radius(score, radii[0], radii[1]));
        double delay = chance(score, times[0], times[1]);
        add(score, bubble, delay, gain * chance(score, 0.4, 1));
    }
}

static double radius_of_bubble(const struct cue *cue) {
    return BUBBLE_SHARE * cbrt((double)cue->radius * cue->radius * fabsf(cue->depth));
}

// The tick of its landing, the bubble that it traps, and a small one from the drop that it throws back up.
void recipe_drop(struct score *score, const struct cue *cue) {
    double radius = radius_of_bubble(cue);
    struct sound bubble = recipe_bubble(radius * chance(score, 0.85, 1.15));
    add(score, rush(score, 5000, 0.0003, 0.0015), 0, 0.1 * bubble.amplitude);
    add(score, bubble, 0.002, 1);
    add_bubbles(score, (int)chance(score, 0, 1.7), (const double[]){0.25 * radius, 0.6 * radius},
                (const double[]){0.08, 0.2}, 0.7);
}

void recipe_patter(struct score *score, const struct cue *cue) {
    double size = fmin(radius_of_bubble(cue) / USUAL_BUBBLE, 1);
    double delay = chance(score, 0, TICK_SECONDS);
    struct sound hiss = rush(score, 5500, 0.001, 0.006);
    add(score, hiss, delay, size * chance(score, 0.01, 0.04));
    add(score, recipe_bubble(some_radius(score, SMALLEST_BUBBLE, 0.0012)), delay, 2 * size);
}

// The further it has gone in a tick, the more bubbles it makes, and the louder it rushes.
void recipe_trickle(struct score *score, const struct cue *cue) {
    double way = cue->length / cue->radius * fmin(fabsf(cue->depth) / cue->radius / USUAL_STEEPNESS, 1);
    int count = (int)fmin(TRICKLE_BUBBLES * way + chance(score, 0, 1), MOST_TRICKLE_BUBBLES);
    add(score, rush(score, 1300, 0.012, 0.025), 0, 0.014 * fmin(way, 2));
    add_bubbles(score, count, (const double[]){0.0007, 0.003 + 0.001 * fmin(way, 2)},
                (const double[]){0, TICK_SECONDS}, 0.45);
}

// The slap, the water that rushes back, the air that it folds in, and the spray that falls.
void recipe_slosh(struct score *score, const struct cue *cue) {
    double size = clamp(radius_of_bubble(cue) / USUAL_BUBBLE, 0.8, 1.8);
    add(score, rush(score, 1800, 0.002, 0.02), 0, 0.06 * size);
    add(score, rush(score, 900 / size, 0.06, 0.12), 0, 0.09 * size);
    add_bubbles(score, 2, (const double[]){0.005 * size, 0.009 * size}, (const double[]){0.02, 0.12}, 0.3);
    add_bubbles(score, (int)ceil(SLOSH_BUBBLES * fmin(score->gain, 1)), (const double[]){0.001, 0.004},
                (const double[]){0.03, 0.45}, 0.5);
}

// The lips' pop, and a low note that rises quickly as the mouth fills.
void recipe_gulp(struct score *score, const struct cue *cue) {
    struct sound note = recipe_bubble(4.5 * radius_of_bubble(cue) * chance(score, 0.8, 1.2));
    note.rise *= 3;
    note.decay *= 1.5F;
    note.attack = 300;
    add(score, rush(score, 1400, 0.001, 0.005), 0, 0.03);
    add(score, note, 0.004, 0.4);
}

void recipe_swirl(struct score *score) {
    add(score, rush(score, 450, 0.04, 0.07), 0, 0.008);
}

void recipe_lap(struct score *score) {
    struct sound wash = rush(score, 420, 0.18, 0.28);
    add(score, wash, 0, chance(score, 0.012, 0.03));
    add_bubbles(score, (int)chance(score, 1, 5), (const double[]){0.003, 0.009}, (const double[]){0.15, 0.6},
                0.045);
}
