// The formats, byte for byte. A round trip alone would hide matching mistakes at both ends.
#include <libdeflate.h>

#include "common/file.h"
#include "protocol/formats/compression.h"
#include "protocol/stream/decoder.h"
#include "protocol/stream/encoder.h"
#include "tests/unit/check.h"

#define NO_WEIGHTS "000000000000000000000000000000000000000000000000"

static void assert_hex(const struct buffer *bytes, const char *spaced) {
    struct buffer found = {0};
    struct buffer expected = {0};
    for (size_t i = 0; i < bytes->size; i++) {
        buffer_printf(&found, "%02x", bytes->data[i]);
    }
    for (; *spaced; spaced++) {
        buffer_append(&expected, spaced, *spaced != ' ');
    }
    assert_string_equal(buffer_text(&found), buffer_text(&expected));
    buffer_destroy(&found);
    buffer_destroy(&expected);
}

TEST(frames_have_these_bytes) {
    struct encoder encoder = {.format = 1};
    struct buffer frame = {0};
    encoder_pond(&encoder, &(struct pond_info){4, 2, 60, 0.375F});
    encoder_shape(&encoder, LAYER_RIPPLE, (struct layer_shape){2, 1, .left = 1, .cell = 2});
    encoder_state(&encoder, LAYER_RIPPLE, &(struct truth){(float[]){0.125F, -8}, (float[]){0, -8}, 2});
    encoder_finish(&encoder, &(struct frame_stamp){0}, &frame);
    encoder_keyframe(&encoder, &(struct frame_stamp){0x0102, 0x030405, FRAME_PAUSED}, &frame);
    assert_hex(&frame,
               "504f4e44 01 09 0000 01000000 01000000 0201000000000000 0504030000000000 8e000000 9cfb94b5"
               "01 00 10000000 00008040 00000040 00007042 0000c03e"
               "02 00 18000000 0200 0100 0000803f 00000000 00000040 0000803d 0000003f"
               "03 00 19000000 00000000 00000000 00000000 00000000 00000000 00 00000000"
               "05 00 35000000" NO_WEIGHTS "04 ff01" NO_WEIGHTS "08 00");

    encoder_dents(&encoder, LAYER_RIPPLE, &(struct dent){0.5F, 0.5F, 1, 0.125F, 0, 0, 0}, 1);
    encoder_advance(&encoder, LAYER_RIPPLE);
    struct truth truth = {(float[]){0.75F, -8}, (float[]){0.625F, -7.875F}, 2};
    assert_true(encoder_is_off(&encoder, LAYER_RIPPLE, &truth));
    encoder_correct(&encoder, LAYER_RIPPLE, &truth);
    encoder_finish(&encoder, &(struct frame_stamp){0x0103, 0, 0}, &frame);
    assert_hex(&frame,
               "504f4e44 01 00 0000 02000000 01000000 0301000000000000 0000000000000000 30000000 c36a58d2"
               "06 00 11000000 00 0000003f 0000003f 0000803f 0000003e"
               "07 00 00000000"
               "08 00 0d000000 00001040 0000c03f 01 0a 00 00 01");
    buffer_destroy(&frame);
    encoder_destroy(&encoder);
}

// The sample is frames as a server sent them, each after its size. The checksum is of every frame's heights.
static void check_sample(const char *frames_path, const char *checksum_path) {
    struct buffer file = {0};
    struct buffer expected = {0};
    struct buffer frame = {0};
    struct buffer heights = {0};
    struct compression compression = {0};
    struct decoder decoder = {0};
    struct error error;
    assert_true(file_read(frames_path, 1 << 20, &file, &error));
    assert_true(file_read(checksum_path, 16, &expected, &error));
    for (struct reader in = {.data = file.data, .left = file.size}; in.left;) {
        size_t size = reader_uint(&in, 4);
        assert_true(compression_inflate(&compression, reader_bytes(&in, size), size, &frame, &error));
        assert_int_equal(decoder_apply(&decoder, frame.data, frame.size, &error), DECODE_OK);
        for (int id = 0; id < LAYER_COUNT; id++) {
            const struct layer *layer = &decoder.stream.layers[id];
            layer_heights(layer, (float *)buffer_extend(&heights, layer_cells(layer) * sizeof(float)));
        }
    }
    assert_int_equal(libdeflate_crc32(0, heights.data, heights.size),
                     strtoul(buffer_text(&expected), NULL, 16));
    decoder_destroy(&decoder);
    compression_destroy(&compression);
    buffer_destroy(&heights);
    buffer_destroy(&frame);
    buffer_destroy(&expected);
    buffer_destroy(&file);
}

TEST(the_stored_samples_decode_to_the_same_bits) {
    check_sample(SAMPLES "/stream-v1.bin", SAMPLES "/stream-v1.crc32");
    check_sample(SAMPLES "/stream-v2.bin", SAMPLES "/stream-v2.crc32");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_have_these_bytes),
        cmocka_unit_test(the_stored_samples_decode_to_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
