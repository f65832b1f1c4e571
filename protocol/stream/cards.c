#include "protocol/stream/cards.h"

#include <string.h>

void deck_write_changes(const struct deck *from, const struct deck *to, struct buffer *out) {
    for (int place = 0; place < DECK_PLACES; place++) {
        const struct reader old = from ? deck_card(from, place) : (struct reader){0};
        const struct buffer *card = &to->cards[place];
        if (old.left != card->size || (old.left && memcmp(old.data, card->data, old.left) != 0)) {
            buffer_put_uint(out, place, 1);
            buffer_put_uint(out, card->size, 2);
            buffer_append(out, card->data, card->size);
        }
    }
}

void deck_read_changes(struct deck *deck, struct reader *in) {
    while (in->left && !in->failed) {
        struct buffer *card = &deck->cards[reader_int_within(in, 1, 0, DECK_PLACES - 1)];
        size_t size = reader_int_within(in, 2, 0, CARD_MAX_BYTES);
        const uint8_t *bytes = reader_bytes(in, size);
        buffer_destroy(card);
        if (!in->failed) {
            buffer_append(card, bytes, size);
        }
    }
    deck->revision++;
}

void deck_clear(struct deck *deck) {
    for (int place = 0; place < DECK_PLACES; place++) {
        buffer_destroy(&deck->cards[place]);
    }
    deck->revision++;
}
