// Small notes that come and go one at a time, so that each is sent just once. A deck has a numbered place for
// each. The codec only keeps them, and repeats them in keyframes.
#pragma once

#include "common/buffer.h"
#include "common/reader.h"

enum deck_id {
    DECK_MARKINGS, // by the koi's place in its group
    DECK_HALOS,
    DECK_COUNT,
};

enum {
    DECK_PLACES = 128,
    CARD_MAX_BYTES = 1024,
};

// Zero-initialise.
struct deck {
    struct buffer cards[DECK_PLACES]; // empty where there is none
    unsigned revision;                // rises when any changes
};

static inline struct reader deck_card(const struct deck *deck, int place) {
    return (struct reader){.data = deck->cards[place].data, .left = deck->cards[place].size};
}

// What turns `from` into `to`: nothing, if they are the same. `from` may be NULL, for an empty deck.
void deck_write_changes(const struct deck *from, const struct deck *to, struct buffer *out);
void deck_read_changes(struct deck *deck, struct reader *in);
// Takes every card out, and frees them.
void deck_clear(struct deck *deck);
