// The brief ring of a visitor's colour round their touch, and the card that tells viewers of it.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum {
    HALO_TICKS = 72 // for which one shows
};

struct halo {
    uint32_t tick; // at which it began; it wraps round
    double x, y;   // from 0 to 1
    uint8_t srgb[3];
};

void halo_write_card(const struct halo *halo, struct buffer *out);
// Returns false for a card that is empty, damaged or of a later version.
bool halo_read_card(struct halo *halo, struct reader in);
