// The samples of a bubble against the formulas, and what keeps a mix free of clicks.
#include "common/maths.h"
#include "common/mem.h"
#include "tests/unit/check.h"
#include "viewer/sound/composer.h"

enum {
    RATE = 48000
};

static float samples[2 * RATE];

// When the left channel next rises through 0, in seconds.
static double next_rising(int *frame) {
    while (!(samples[2 * *frame] < 0 && samples[2 * *frame + 2] >= 0)) {
        ++*frame;
    }
    double before = samples[2 * *frame];
    double time = (*frame + before / (before - samples[2 * *frame + 2])) / RATE;
    ++*frame;
    return time;
}

// Of the first whole wave after `seconds`: sets its middle, its pitch and its height.
static void measure_wave(double seconds, double *middle, double *pitch, double *height) {
    int frame = (int)(seconds * RATE);
    double start = next_rising(&frame);
    int first = frame;
    double end = next_rising(&frame);
    double energy = 0;
    for (int i = first; i < frame; i++) {
        energy += squared(samples[2 * i]);
    }
    *middle = (start + end) / 2;
    *pitch = 1 / (end - start);
    *height = sqrt(2 * energy * *pitch / RATE);
}

TEST(a_bubble_rings_rises_and_dies_as_the_formulas_say) {
    const double radii[] = {0.001, 0.002, 0.003, 0.008};
    for (int i = 0; i < COUNT_OF(radii); i++) {
        struct synth synth = {.rate = RATE};
        struct sound bubble = recipe_bubble(radii[i]);
        synth_start(&synth, &bubble);
        synth_mix(&synth, samples, RATE);
        double f = 3 / radii[i];
        double d = 0.043 * f + 0.0014 * pow(f, 1.5);
        double times[2];
        double heights[2];
        for (int late = 0; late < 2; late++) {
            double pitch;
            measure_wave((0.5 + 3 * late) / d, &times[late], &pitch, &heights[late]);
            assert_near(pitch / (f * (1 + 0.1 * d * times[late])), 1, 0.005);
        }
        assert_near(log(heights[0] / heights[1]) / (times[1] - times[0]) / d, 1, 0.02);
        assert_true(synth_is_silent(&synth));
    }
    assert_near(recipe_bubble(0.004).amplitude / recipe_bubble(0.001).amplitude, pow(4, 1.5), 1e-4);
}

TEST(no_sound_starts_or_ends_with_a_step_however_the_samples_are_asked_for) {
    static float pieces[2 * RATE];
    struct sound bubble = recipe_bubble(0.006);
    bubble.delay = 0.01F;
    struct synth whole = {.rate = RATE};
    synth_start(&whole, &bubble);
    struct synth parted = whole;
    synth_mix(&whole, samples, RATE);
    for (int first = 0; first < RATE; first += 100) {
        synth_mix(&parted, pieces + 2 * first, 100);
    }
    double steepest = 2 * PI * bubble.pitch / RATE * bubble.amplitude;
    for (int i = 2; i < 2 * RATE; i += 2) {
        assert_true(i > 2 * 480 || samples[i] == 0);
        assert_near(pieces[i], samples[i], 1e-4);
        assert_near(pieces[i], pieces[i - 2], steepest);
    }
}

TEST(all_voices_at_once_do_not_clip_and_a_change_of_volume_glides) {
    struct synth synth = {.rate = RATE, .volume = 1};
    struct sound bubble = recipe_bubble(0.01);
    for (int i = 0; i < 2 * SYNTH_VOICES; i++) {
        synth_start(&synth, &bubble);
    }
    assert_int_equal(synth.tones.count, BANK_VOICES);
    synth_mix(&synth, samples, RATE);
    synth_finish(&synth, 1, samples, RATE);
    for (int i = 0; i < 2 * RATE; i++) {
        assert_near(samples[i], 0, 0.98);
        samples[i] = 0.4F;
    }
    synth_finish(&synth, 0, samples, RATE);
    for (int i = 2; i < 2 * RATE; i++) {
        assert_near(samples[i], samples[i - 2], 0.001);
    }
    assert_true(samples[0] > 0.39F && samples[2 * RATE - 1] == 0);
}

TEST(a_koi_gulps_lower_than_a_drop_of_its_size_rings_and_its_tail_is_nearly_silent) {
    double pitches[3] = {0};
    double amplitudes[3];
    for (int fish = CUE_NO_FISH; fish <= CUE_AT_TAIL; fish++) {
        static struct composer composer;
        struct sound sounds[SYNTH_VOICES];
        struct cue cue = {.tick = 100 * fish, .radius = 0.029F, .depth = 0.005F, .nearness = 1, .fish = fish};
        int count =
            composer_write(&composer, &(struct moment_heard){&cue, 1, .tick = cue.tick}, cue.tick, sounds);
        amplitudes[fish] = 0;
        for (int i = 0; i < count; i++) {
            pitches[fish] = sounds[i].amplitude > amplitudes[fish] ? sounds[i].pitch : pitches[fish];
            amplitudes[fish] = fmax(amplitudes[fish], sounds[i].amplitude);
        }
    }
    assert_true(pitches[CUE_AT_MOUTH] < 500 && pitches[CUE_NO_FISH] > 1200);
    assert_true(amplitudes[CUE_AT_TAIL] < 0.1 * amplitudes[CUE_NO_FISH]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bubble_rings_rises_and_dies_as_the_formulas_say),
        cmocka_unit_test(no_sound_starts_or_ends_with_a_step_however_the_samples_are_asked_for),
        cmocka_unit_test(all_voices_at_once_do_not_clip_and_a_change_of_volume_glides),
        cmocka_unit_test(a_koi_gulps_lower_than_a_drop_of_its_size_rings_and_its_tail_is_nearly_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
