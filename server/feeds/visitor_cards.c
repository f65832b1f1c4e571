#include "server/feeds/visitor_cards.h"

#include <string.h>

#define NEAR 0.15 // of the pond's sides
enum {
    TRAIL_TICKS = 9,    // between two halos of one colour that are near each other
    MOST_TRAILING = 24, // halos on show, beyond which a moving finger makes none
    MOST_HALOS = 64,
};

static bool repeats(const struct halo *halo, const struct halo *earlier) {
    return halo->tick - earlier->tick < TRAIL_TICKS &&
           memcmp(halo->srgb, earlier->srgb, sizeof halo->srgb) == 0 && fabs(halo->x - earlier->x) < NEAR &&
           fabs(halo->y - earlier->y) < NEAR;
}

void visitor_cards_add_halo(struct visitor_cards *cards, const struct halo *halo, bool trails) {
    struct deck *deck = &cards->decks[DECK_HALOS];
    int empty = -1;
    int shown = 0;
    for (int place = MOST_HALOS - 1; place >= 0; place--) {
        if (!deck->cards[place].size) {
            empty = place;
        } else if (repeats(halo, &cards->halos[place])) {
            return;
        } else {
            shown++;
        }
    }
    if (shown < (trails ? MOST_TRAILING : MOST_HALOS)) {
        cards->halos[empty] = *halo;
        halo_write_card(halo, &deck->cards[empty]);
        deck->revision++;
    }
}

static void end_halos(struct visitor_cards *cards, uint32_t tick) {
    struct deck *deck = &cards->decks[DECK_HALOS];
    for (int place = 0; place < MOST_HALOS; place++) {
        if (deck->cards[place].size && tick - cards->halos[place].tick > HALO_TICKS) {
            deck->cards[place].size = 0;
            deck->revision++;
        }
    }
}

void visitor_cards_follow(struct visitor_cards *cards, const struct guests *guests, uint64_t tick) {
    end_halos(cards, (uint32_t)tick);
    if (cards->guest_revision != guests->revision) {
        cards->guest_revision = guests->revision;
        struct deck *deck = &cards->decks[DECK_MARKINGS];
        deck_clear(deck);
        for (int place = 0; place < MAX_GUESTS; place++) {
            const struct guest *guest = guests->in_place[place];
            if (guest) {
                markings_write_card(&guest->markings, guest->id, &deck->cards[place]);
            }
        }
    }
    for (int id = 0; id < DECK_COUNT; id++) {
        cards->changed[id] = cards->revisions[id] != cards->decks[id].revision;
        cards->revisions[id] = cards->decks[id].revision;
    }
}

void visitor_cards_encode(const struct visitor_cards *cards, bool restart, struct encoder *encoder) {
    for (int id = 0; id < DECK_COUNT; id++) {
        if (restart || cards->changed[id]) {
            encoder_deck(encoder, id, &cards->decks[id]);
        }
    }
}

void visitor_cards_destroy(struct visitor_cards *cards) {
    for (int id = 0; id < DECK_COUNT; id++) {
        deck_clear(&cards->decks[id]);
    }
}
