// The notation for hours, and the file of counts by the hour.
#include "protocol/hours/notation.h"
#include "server/usage/usage.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const int64_t christmas_2026 = 20812LL * DAY_MINUTES;
    struct error error;
    for (int kind = NOTATION_SPANS; kind <= NOTATION_MOMENTS; kind++) {
        struct timetable table;
        bool was_read = notation_read(&table, kind, (const char *)data, size, &error);
        for (int64_t day = 0; was_read && day < 8; day++) {
            timetable_has(&table, christmas_2026 + day * DAY_MINUTES);
        }
    }
    struct buffer text = {0};
    struct usage usage = {0};
    buffer_append(&text, data, size);
    usage_read(&usage, buffer_text(&text), &error);
    text.size = 0;
    usage_write(&usage, 0, &text);
    usage_destroy(&usage);
    buffer_destroy(&text);
    return 0;
}
