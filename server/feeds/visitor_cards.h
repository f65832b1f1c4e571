// What visitors add to the picture, as the stream tells of it: the markings of their koi, and the halos of
// their touches. All feeds share this.
#pragma once

#include "protocol/notes/halo.h"
#include "protocol/stream/encoder.h"
#include "server/life/guest.h"

// Zero-initialise.
struct visitor_cards {
    struct deck decks[DECK_COUNT];
    struct halo halos[DECK_PLACES]; // where their deck has a card
    unsigned guest_revision;
    unsigned revisions[DECK_COUNT]; // of the decks, at the last update
    bool changed[DECK_COUNT];       // in that
};

// It is left out if one like it has just begun, or if there are many: soonest if it only `trails` a moving
// finger.
void visitor_cards_add_halo(struct visitor_cards *cards, const struct halo *halo, bool trails);
// After each update.
void visitor_cards_follow(struct visitor_cards *cards, const struct guests *guests, uint64_t tick);
// Tells a feed of that update, or with `restart` of everything.
void visitor_cards_encode(const struct visitor_cards *cards, bool restart, struct encoder *encoder);
void visitor_cards_destroy(struct visitor_cards *cards);
