// OSC and TUIO.
#include "protocol/scene/tracker.h"
#include "server/inputs/osc.h"
#include "server/inputs/tuio.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct osc_packet packet;
    uint8_t *copy = mem_copy(data, size);
    struct batch batches[2] = {0};
    struct tuio tuio = {0};
    struct error error;
    if (osc_packet_read(&packet, copy, size, &error)) {
        osc_read(&packet, &batches[0], &error);
        require(tuio_source(&packet) != NULL);
        for (int twice = 0; twice < 2; twice++) {
            tuio_read(&tuio, &packet, &batches[1], &error);
        }
    }
    struct command tracker = command_make(OP_TRACKER);
    struct command set = command_make(OP_SET);
    for (int i = 0; i < batches[1].count; i++) {
        const struct touch *touch = &batches[1].entries[i].command.as.touch;
        tracker_place(&tracker.as.tracker, &set.as.set, &batches[1].entries[i].command);
        require(touch->x >= 0 && touch->x <= 1 && touch->y >= 0 && touch->y <= 1 && touch->radius > 0);
    }
    batch_destroy(&batches[0]);
    batch_destroy(&batches[1]);
    osc_packet_destroy(&packet);
    free(copy);
    return 0;
}
