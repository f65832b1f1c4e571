#include "protocol/hours/timetable.h"

#include <string.h>
#include <time.h>

static bool has_date(struct date_range range, int date) {
    if (range.first >= DATE_YEAR) {
        return range.first <= date && date <= range.last;
    }
    date %= DATE_YEAR;
    if (range.first <= range.last) {
        return range.first <= date && date <= range.last;
    }
    return range.first <= date || date <= range.last;
}

static bool applies(const struct rule *rule, const struct tm *day) {
    int date = (day->tm_year + 1900) * DATE_YEAR + (day->tm_mon + 1) * DATE_MONTH + day->tm_mday;
    bool is_on_date = rule->date_count == 0;
    for (int i = 0; i < rule->date_count; i++) {
        is_on_date |= has_date(rule->dates[i], date);
    }
    int since_monday = (day->tm_wday + 6) % 7;
    return is_on_date && (!rule->weekdays || (rule->weekdays >> since_monday & 1));
}

// What begins on that day, over it and the next.
static void fill(const struct timetable *table, int64_t day, bool minutes[2 * DAY_MINUTES]) {
    struct tm date;
    gmtime_r(&(time_t){day * DAY_MINUTES * 60}, &date);
    memset(minutes, false, 2 * DAY_MINUTES);
    for (const struct rule *rule = table->rules; rule < table->rules + table->count; rule++) {
        if (!applies(rule, &date)) {
            continue;
        }
        bool replaces = rule->is_off ? !rule->span_count : !rule->adds;
        if (replaces) {
            memset(minutes, false, 2 * DAY_MINUTES);
        }
        if (!rule->span_count) {
            memset(minutes, !rule->is_off, DAY_MINUTES);
        }
        for (const struct time_span *span = rule->spans; span < rule->spans + rule->span_count; span++) {
            memset(minutes + span->start, !rule->is_off, span->end - span->start);
        }
    }
}

bool timetable_has(struct timetable *table, int64_t minute) {
    int of_day = (int)((minute % DAY_MINUTES + DAY_MINUTES) % DAY_MINUTES);
    int64_t day = (minute - of_day) / DAY_MINUTES;
    if (!table->has_day || table->day != day) {
        bool yesterday[2 * DAY_MINUTES];
        bool today[2 * DAY_MINUTES];
        fill(table, day - 1, yesterday);
        fill(table, day, today);
        for (int i = 0; i < DAY_MINUTES; i++) {
            table->minutes[i] = today[i] || yesterday[DAY_MINUTES + i];
        }
        table->has_day = true;
        table->day = day;
    }
    return table->minutes[of_day];
}
