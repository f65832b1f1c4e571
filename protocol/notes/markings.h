// What a visitor has painted on a koi, and the card that tells viewers of it. It is a grid over the fish as
// seen from above, each row running from its nose to its tail, and each cell is a place in the palette.
#pragma once

#include "common/buffer.h"
#include "common/error.h"
#include "common/reader.h"

enum {
    MARKINGS_COLUMNS = 48,
    MARKINGS_ROWS = 32,
    MARKINGS_CELLS = MARKINGS_COLUMNS * MARKINGS_ROWS,
    MARKINGS_COLOURS = 9,
    MAX_GUESTS = 64, // visitors' koi in the water
    MAX_GUEST_ID = 999999,
};

// The grid's sides, in the fish's own lengths.
#define MARKINGS_LENGTH 1.05
#define MARKINGS_WIDTH 0.5

// sRGB, as 0xRRGGBB.
extern const uint32_t markings_palette[MARKINGS_COLOURS];

struct markings {
    uint8_t cells[MARKINGS_CELLS];
};

// The text has a digit for each cell.
bool markings_read_text(struct markings *markings, const char *text, size_t size, struct error *error);
void markings_write_text(const struct markings *markings, struct buffer *out);

void markings_write_card(const struct markings *markings, int id, struct buffer *out);
// Returns the koi's id, or 0 for a card that is empty, damaged or of a later version.
int markings_read_card(struct markings *markings, struct reader in);
