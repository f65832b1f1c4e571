// Which minutes of which days something holds. It knows nothing of time zones: its minutes are those of a
// clock on the wall, counted from the start of 1970.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    DAY_MINUTES = 24 * 60,
    MAX_RULES = 48,
    MAX_RULE_ITEMS = 16, // dates, or times, in one rule
    // A date is the number YYYYMMDD, with a year of 0 for any.
    DATE_MONTH = 100,
    DATE_YEAR = 10000,
};

struct rule {
    struct date_range {
        int first, last; // with no year, it may go round the new year
    } dates[MAX_RULE_ITEMS];
    int date_count;    // 0 for any
    unsigned weekdays; // a bit for each, from Monday; 0 for any
    struct time_span {
        int start, end; // minutes. The end is not in it, and may be on the next day
    } spans[MAX_RULE_ITEMS];
    int span_count; // 0 for the whole day
    bool is_off;
    bool adds; // to the earlier rules for its days, which it would otherwise replace
};

// Zero-initialise.
struct timetable {
    struct rule rules[MAX_RULES];
    int count;
    // The day that was last asked about.
    bool has_day;
    int64_t day;
    bool minutes[DAY_MINUTES];
};

// Hours past midnight belong to the day on which they begin.
bool timetable_has(struct timetable *table, int64_t minute);
