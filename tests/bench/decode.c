// bench-decode FILE: decodes frames that are not deflated, each after its size as a u32, with every kernel.
// For each it prints its name, the milliseconds for a frame after the first, and a hash of all the heights.
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/clock.h"
#include "common/file.h"
#include "protocol/predictor/kernel.h"
#include "protocol/stream/decoder.h"

static void add_to_hash(const struct layer *layer, uint64_t *hash) {
    for (int y = 0; y < layer->shape.rows; y++) {
        for (int x = 0; x < layer->shape.columns; x++) {
            uint32_t bits;
            memcpy(&bits, &layer->now[y * layer->stride + x], sizeof bits);
            *hash = *hash * 1099511628211 + bits;
        }
    }
}

// Returns NaN if a frame does not decode. Hashing spoils the timing.
static double decode_all(const struct buffer *file, uint64_t *hash) {
    struct decoder decoder = {0};
    struct error error;
    double start = 0;
    int count = 0;
    for (struct reader in = {.data = file->data, .left = file->size}; in.left && !isnan(start); count++) {
        size_t size = reader_uint(&in, 4);
        const uint8_t *frame = reader_bytes(&in, size);
        start = !frame || decoder_apply(&decoder, frame, size, &error) != DECODE_OK ? NAN
                : count                                                             ? start
                                                                                    : clock_now();
        for (int id = 0; hash && id < LAYER_COUNT; id++) {
            add_to_hash(&decoder.stream.layers[id], hash);
        }
    }
    double each = (clock_now() - start) / (count - 1);
    decoder_destroy(&decoder);
    return 1000 * each;
}

int main(int argc, char **argv) {
    struct buffer file = {0};
    struct error error;
    bool ok = argc == 2 && file_read(argv[1], 1 << 30, &file, &error);
    for (int i = 0; ok && kernel_at(i); i++) {
        uint64_t hash = 0;
        kernel_use(kernel_at(i));
        ok = !isnan(decode_all(&file, &hash));
        double best = INFINITY;
        for (int round = 0; round < 3; round++) {
            best = fmin(best, decode_all(&file, NULL));
        }
        printf("%s %.4f %" PRIx64 "\n", kernel_at(i)->name, best, hash);
    }
    buffer_destroy(&file);
    return !ok;
}
