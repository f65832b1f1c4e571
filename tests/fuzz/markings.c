// A visitor's markings, as text and as a card. Whatever is taken must come back the same by way of the other.
#include <string.h>

#include "protocol/notes/markings.h"
#include "tests/fuzz/fuzz.h"

static void check_round_trip(const struct markings *markings) {
    struct buffer card = {0};
    struct buffer text = {0};
    struct markings again;
    markings_write_card(markings, MAX_GUEST_ID, &card);
    require(markings_read_card(&again, (struct reader){.data = card.data, .left = card.size}) ==
            MAX_GUEST_ID);
    markings_write_text(&again, &text);
    require(markings_read_text(&again, (const char *)text.data, text.size, &(struct error){0}));
    require(memcmp(&again, markings, sizeof again) == 0);
    buffer_destroy(&card);
    buffer_destroy(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct markings markings;
    if (markings_read_text(&markings, (const char *)data, size, &(struct error){0})) {
        check_round_trip(&markings);
    }
    if (markings_read_card(&markings, (struct reader){.data = data, .left = size})) {
        check_round_trip(&markings);
    }
    return 0;
}
