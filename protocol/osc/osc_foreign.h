// The messages of a packet whose addresses are not the pond's own, kept for the scene's maps.
#pragma once

#include "protocol/osc/osc_packet.h"

// Zeroed, it has none.
struct osc_foreign {
    struct osc_message *messages;
    int count;
    struct osc_argument *arguments;
    char *bytes; // of the packet, into which the texts point
    size_t size;
};

// `data` is what `packet` was read from. Neither need outlive the copy.
struct osc_foreign osc_foreign_copy(const struct osc_packet *packet, const uint8_t *data, size_t size);
void osc_foreign_destroy(struct osc_foreign *foreign);
