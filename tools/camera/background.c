#include "tools/camera/background.h"

#include "common/maths.h"
#include "tools/camera/quantile.h"

// How long it takes to follow a cell that is much as it was, one that differs, and one beside a person.
#define FOLLOW_SECONDS 5.0
#define CHANGE_SECONDS 1.5
#define BESIDE_SECONDS 30.0
#define NOISE_MARGIN 4.5F  // times a cell's usual difference
#define LEAST_SAMPLES 3.0F // the least difference that counts, in the camera's own steps
enum {
    LEAST_READINGS = 3, // before a cell's level is known
    GAIN_SAMPLES = 512,
};

// How much brighter the whole picture is than usual, as lamps flicker and the camera adjusts: a median, so
// that people do not count. It also sets the room's mean level.
static float find_gain(struct background *background, const struct cells *cells) {
    float ratios[GAIN_SAMPLES];
    int count = 0;
    float sum = 0;
    for (int sample = 0; sample < GAIN_SAMPLES; sample++) {
        int i = sample * 7919 % cells_count(cells); // a prime stride, which scatters them
        if (background->level[i] > 0 && !isnan(cells->values[i])) {
            ratios[count++] = cells->values[i] / background->level[i];
            sum += background->level[i];
        }
    }
    background->mean = count ? sum / (float)count : 0;
    return count ? clampf(median_of(ratios, count), 0.01F, 100) : 1;
}

static void average_in(struct background *background, int i, float share) {
    float difference = background->now[i] - background->level[i];
    background->level[i] += share * difference;
    background->noise[i] += share * (fabsf(difference) - background->noise[i]);
}

// A vote, so that a cell ends with what it showed most, though people walk through.
static void learn(struct background *background, int i) {
    float *readings = &background->readings[i];
    if (*readings < 1) {
        background->level[i] = background->now[i];
        background->noise[i] = 0;
        *readings = 1;
    } else if (fabsf(background->now[i] - background->level[i]) > 2 * background->least) {
        (*readings)--;
    } else {
        average_in(background, i, 1 / ++*readings);
    }
}

bool background_compare(struct background *background, const struct cells *cells) {
    bool is_learning = background->age < background->spec.learn_seconds;
    background->age += cells->seconds;
    float gain = find_gain(background, cells);
    background->least = fmaxf((float)background->spec.threshold * background->mean, LEAST_SAMPLES / gain);
    for (int i = 0; i < cells_count(cells); i++) {
        if (isnan(cells->values[i])) { // it stays as it was
            background->moves[i] = false;
            continue;
        }
        float now = cells->values[i] / gain;
        float noise = NOISE_MARGIN * background->noise[i];
        // Both frames have noise.
        background->moves[i] = fabsf(now - background->now[i]) > fmaxf(background->least, sqrtf(2) * noise);
        background->now[i] = now;
        bool is_known = !is_learning && background->readings[i] >= LEAST_READINGS;
        if (!is_known) {
            learn(background, i);
        }
        background->differs[i] =
            is_known && fabsf(now - background->level[i]) > fmaxf(background->least, noise);
    }
    return !is_learning;
}

void background_update(struct background *background, const struct cells *cells, const uint8_t *uses) {
    float seconds = (float)cells->seconds;
    for (int i = 0; i < cells_count(cells); i++) {
        float difference = background->now[i] - background->level[i];
        background->covered[i] = background->differs[i] ? background->covered[i] + seconds : 0;
        background->still[i] = background->moves[i] ? 0 : background->still[i] + seconds;
        if (uses[i] == CELL_ROOM || background->covered[i] > background->spec.forget_seconds) {
            background->level[i] = background->now[i];
        } else if (uses[i] == CELL_BESIDE) {
            background->level[i] += difference * seconds / (float)BESIDE_SECONDS;
        } else if (uses[i] == CELL_FREE && background->differs[i]) {
            background->level[i] += difference * seconds / (float)CHANGE_SECONDS;
        } else if (uses[i] == CELL_FREE) {
            average_in(background, i, seconds / (float)FOLLOW_SECONDS);
        }
    }
}
