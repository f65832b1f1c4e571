// Properties of the codec, on seeded random fields of every shape.
#include "protocol/formats/compression.h"
#include "protocol/predictor/predictor.h"
#include "protocol/stream/decoder.h"
#include "protocol/stream/encoder.h"
#include "tests/unit/check.h"

enum {
    MAX_SIDE = 41,
    STRIDE = 50,
    TICKS = 14
};

struct rig {
    uint64_t seed;
    struct layer_shape shape;
    float tolerance;
    double largest;
    float now[MAX_SIDE * STRIDE], before[MAX_SIDE * STRIDE];
    struct truth truth;
    struct encoder encoder;
    struct compression compression;
    struct buffer frame, wire, received;
    uint64_t tick;
};

static void shuffle_dispersion(uint64_t *seed, struct dispersion *dispersion) {
    dispersion->levels = 1 + chance_below(seed, DISPERSION_MAX_LEVELS);
    dispersion->own = (float)chance(seed);
    dispersion->sharpen = 0.1F * (float)chance(seed);
    dispersion->viscosity = 0.01F * (float)chance(seed);
    dispersion->sponge = (float)chance(seed);
    for (int level = 0; level < dispersion->levels; level++) {
        dispersion->blurs[level] =
            level_blur_scaled((struct level_blur){0.2F, 0.16F, 0.15F, 0.04F}, (float)(4 * chance(seed) - 1));
    }
    for (int side = 0; side < SIDE_COUNT; side++) {
        dispersion->sponge_widths[side] = chance_below(seed, 2 * MAX_SIDE);
    }
}

static void shuffle_waves(struct rig *rig, enum layer_id id) {
    uint64_t *seed = &rig->seed;
    struct sines sines = {.count = id == LAYER_SWELL ? chance_below(seed, 4) : 0};
    for (struct sine *sine = sines.all; sine < sines.all + sines.count; sine++) {
        sine->is_radial = chance(seed) < 0.5;
        sine->x = (float)chance(seed);
        sine->along_x = (float)chance(seed);
        sine->along_y = (float)-chance(seed);
        sine->amplitude = (float)(rig->largest * chance(seed) / 100);
        sine->per_metre = (float)(100 * chance(seed));
        sine->step = *seed;
    }
    encoder_waves(&rig->encoder, id, &sines);
}

static void shuffle_hints(struct rig *rig, enum layer_id id) {
    uint64_t *seed = &rig->seed;
    // Some of these stencils blow up, which must not matter.
    float wildness = chance(seed) < 0.2 ? 4 : 0.3F;
    struct stencil stencil = {0};
    stencil.edge = wildness * (float)chance(seed);
    stencil.corner = wildness * (float)chance(seed);
    stencil.keep = (float)chance(seed);
    stencil.pull = 0.1F * (float)chance(seed);
    stencil.courant = (float)chance(seed);
    stencil.substeps = chance_below(seed, 9);
    for (int side = 0; side < SIDE_COUNT; side++) {
        stencil.sides[side] = chance_below(seed, 4);
    }
    if (rig->encoder.format > 1) {
        shuffle_dispersion(seed, &stencil.dispersion);
        shuffle_waves(rig, id);
    }
    encoder_stencil(&rig->encoder, id, &stencil);
    uint8_t medium[MAX_SIDE * MAX_SIDE];
    for (int i = 0; i < COUNT_OF(medium); i++) {
        medium[i] = (uint8_t)(chance(seed) < 0.2 ? MEDIUM_SOLID : chance_below(seed, MEDIUM_OPEN + 1));
    }
    encoder_medium(&rig->encoder, id, chance(seed) < 0.5 ? medium : NULL);
}

static struct rig *rig_create(uint64_t seed) {
    struct rig *rig = mem_alloc(1, sizeof *rig);
    rig->seed = seed * 7919;
    rig->encoder.format = 1 + (int)(seed / 2 % FRAME_NEWEST_FORMAT);
    rig->shape.columns = 1 + chance_below(&rig->seed, MAX_SIDE);
    rig->shape.rows = 1 + chance_below(&rig->seed, MAX_SIDE);
    rig->shape.left = (float)chance(&rig->seed); // a region of a larger pond
    rig->shape.cell = 0.01F;
    rig->tolerance = (float)(2e-6 * pow(5000, chance(&rig->seed)));
    rig->largest = rig->tolerance * pow(LAYER_MAX_TOLERANCES, fmin(1, 1.3 * chance(&rig->seed)));
    rig->truth = (struct truth){rig->now, rig->before, STRIDE};
    encoder_pond(&rig->encoder, &(struct pond_info){4, 2, 60, rig->tolerance});
    for (int id = 0; id < LAYER_COUNT; id++) {
        encoder_shape(&rig->encoder, id, rig->shape);
        shuffle_hints(rig, id);
    }
    return rig;
}

static void rig_destroy(struct rig *rig) {
    encoder_destroy(&rig->encoder);
    compression_destroy(&rig->compression);
    buffer_destroy(&rig->frame);
    buffer_destroy(&rig->wire);
    buffer_destroy(&rig->received);
    free(rig);
}

static void shuffle_truth(struct rig *rig) {
    int kind = chance_below(&rig->seed, 4);
    for (int i = 0; i < COUNT_OF(rig->now); i++) {
        double noise = 2 * chance(&rig->seed) - 1;
        double shapes[] = {noise, sin(0.2 * (i % STRIDE) + 0.3 * (double)rig->tick), noise > 0.98 ? 1 : 0,
                           noise > 0 ? 1 : -1};
        rig->before[i] = rig->now[i];
        rig->now[i] = (float)(rig->largest * shapes[kind]);
    }
}

static void encode_tick(struct rig *rig, bool snap) {
    shuffle_truth(rig);
    for (int id = 0; id < LAYER_COUNT; id++) {
        if (chance(&rig->seed) < 0.2) {
            shuffle_hints(rig, id);
        }
        struct dent dents[] = {{9, 7, 5, 0.01F, 0, 0, 0}, {-3, 20, 2, -1, 0.6F, -0.8F, 30}};
        encoder_dents(&rig->encoder, id, dents, chance_below(&rig->seed, 3));
        encoder_advance(&rig->encoder, id);
        if (encoder_is_off(&rig->encoder, id, &rig->truth)) {
            encoder_correct(&rig->encoder, id, &rig->truth);
        }
    }
    if (snap) {
        encoder_snap(&rig->encoder);
    }
    encoder_finish(&rig->encoder, &(struct frame_stamp){.tick = ++rig->tick}, &rig->frame);
}

static enum decode_result receive(struct rig *rig, struct decoder *decoder) {
    struct error error;
    if (!compression_inflate(&rig->compression, rig->wire.data, rig->wire.size, &rig->received, &error)) {
        return decoder_apply(decoder, rig->wire.data, rig->wire.size, &error);
    }
    return decoder_apply(decoder, rig->received.data, rig->received.size, &error);
}

static enum decode_result deliver(struct rig *rig, struct decoder *decoder) {
    compression_deflate(&rig->compression, &rig->frame, &rig->wire);
    return receive(rig, decoder);
}

// After a tick that snapped.
static void join(struct rig *rig, struct decoder *decoder) {
    encoder_keyframe(&rig->encoder, &(struct frame_stamp){.tick = rig->tick}, &rig->frame);
    assert_int_equal(deliver(rig, decoder), DECODE_OK);
}

static void check_decoder(const struct rig *rig, const struct decoder *decoder) {
    float heights[MAX_SIDE * MAX_SIDE];
    float encoders[MAX_SIDE * MAX_SIDE];
    int columns = rig->shape.columns;
    for (int id = 0; id < LAYER_COUNT; id++) {
        layer_heights(&decoder->stream.layers[id], heights);
        layer_heights(&rig->encoder.stream.layers[id], encoders);
        assert_memory_equal(heights, encoders, sizeof(float) * columns * rig->shape.rows);
        assert_near(decoder->stream.layers[id].shape.left, rig->shape.left, 0);
        for (int i = 0; i < columns * rig->shape.rows; i++) {
            assert_near(heights[i], rig->now[i / columns * STRIDE + i % columns], rig->tolerance);
        }
    }
}

TEST(the_bound_holds_on_any_field_for_early_and_late_joiners) {
    for (int seed = 1; seed <= 250; seed++) {
        struct rig *rig = rig_create(seed);
        struct decoder early = {0};
        struct decoder late = {0};
        encode_tick(rig, true);
        join(rig, &early);
        int joining = chance_below(&rig->seed, TICKS);
        for (int tick = 0; tick < TICKS; tick++) {
            encode_tick(rig, tick == joining);
            assert_int_equal(deliver(rig, &early), DECODE_OK);
            assert_int_equal(deliver(rig, &late), tick > joining ? DECODE_OK : DECODE_WAITING);
            if (tick == joining) {
                join(rig, &late);
            }
            check_decoder(rig, &early);
            check_decoder(rig, tick >= joining ? &late : &early);
        }
        decoder_destroy(&early);
        decoder_destroy(&late);
        rig_destroy(rig);
    }
}

TEST(a_damaged_or_missing_frame_is_noticed_and_a_keyframe_mends_it) {
    for (int seed = 1; seed <= 300; seed++) {
        struct rig *rig = rig_create(seed);
        struct decoder decoder = {0};
        encode_tick(rig, true);
        join(rig, &decoder);
        encode_tick(rig, false);
        if (seed % 3 == 0) {
            encode_tick(rig, false);
        }
        compression_deflate(&rig->compression, &rig->frame, &rig->wire);
        if (seed % 3 == 1) { // not the last byte, where deflate leaves spare bits
            rig->wire.data[chance_below(&rig->seed, (int)rig->wire.size - 1)] ^=
                1 << chance_below(&rig->seed, 8);
        } else if (seed % 3 == 2) {
            rig->wire.size = chance_below(&rig->seed, (int)rig->wire.size - 1);
        }
        assert_int_equal(receive(rig, &decoder), DECODE_DAMAGED);
        encode_tick(rig, true);
        assert_int_equal(deliver(rig, &decoder), DECODE_WAITING);
        join(rig, &decoder);
        check_decoder(rig, &decoder);
        decoder_destroy(&decoder);
        rig_destroy(rig);
    }
}

TEST(nonsense_with_a_good_checksum_does_no_harm) {
    int refused = 0;
    for (int seed = 1; seed <= 400; seed++) {
        struct rig *rig = rig_create(seed);
        struct decoder decoder = {0};
        encode_tick(rig, true);
        join(rig, &decoder);
        if (seed % 2) {
            encode_tick(rig, false);
        }
        struct frame_header header;
        struct error error;
        assert_true(frame_read_header(rig->frame.data, rig->frame.size, &header, &error));
        for (int i = 0; i < 3; i++) { // mostly near the start, where the structure is
            size_t at = (size_t)(pow(chance(&rig->seed), 6) * header.body_size);
            rig->frame.data[FRAME_HEADER_SIZE + at] = (uint8_t)chance_below(&rig->seed, 256);
        }
        frame_end(&rig->frame, &header);
        refused += deliver(rig, &decoder) == DECODE_DAMAGED;
        encode_tick(rig, true);
        join(rig, &decoder);
        check_decoder(rig, &decoder);
        decoder_destroy(&decoder);
        rig_destroy(rig);
    }
    assert_true(refused > 100);
}

TEST(level_water_stays_exactly_level) {
    struct layer layer = {0};
    layer_reshape(&layer, &(struct layer_shape){9, 5, .cell = 1, .unit = 1});
    layer_set_stencil(&layer, &(struct stencil){.edge = 0.2047F,
                                                .corner = 0.1023F,
                                                .keep = 1,
                                                .courant = 0.64F,
                                                .substeps = 64,
                                                .sides = {EDGE_WRAP, EDGE_WRAP}});
    for (int i = 0; i < 45; i++) {
        layer.now[i / 9 * layer.stride + i % 9] = layer.before[i / 9 * layer.stride + i % 9] = 123.456F;
    }
    predictor_advance(&layer);
    for (int i = 0; i < 45; i++) {
        assert_near(layer.now[i / 9 * layer.stride + i % 9], 123.456F, 0);
    }
    layer_destroy(&layer);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_holds_on_any_field_for_early_and_late_joiners),
        cmocka_unit_test(a_damaged_or_missing_frame_is_noticed_and_a_keyframe_mends_it),
        cmocka_unit_test(nonsense_with_a_good_checksum_does_no_harm),
        cmocka_unit_test(level_water_stays_exactly_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
