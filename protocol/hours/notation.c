#include "protocol/hours/notation.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/buffer.h"

#define DIGITS "0123456789"
enum {
    YEAR_DIGITS = 4,
    WHOLE_MONTH = 31, // the last day of a month that names none
};

static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                       "friday", "saturday", "sunday",    NULL};
static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                     "june",     "july",     "august", "september", "october",
                                     "november", "december", NULL};
static const int month_days[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};

struct parser {
    const char *at; // never a space
    enum notation_kind kind;
    struct error *error;
};

static const char *after_spaces(const char *text) {
    return text + strspn(text, " \t\r\n");
}

static void advance(struct parser *parser, size_t bytes) {
    parser->at = after_spaces(parser->at + bytes);
}

static bool fail(const struct parser *parser, const char *cause) {
    if (!*parser->at) {
        return error_set(parser->error, ERROR_OUT_OF_RANGE, "at the end: %s", cause);
    }
    return error_set(parser->error, ERROR_OUT_OF_RANGE, "at \"%.*s\": %s", (int)strcspn(parser->at, " ;\r\n"),
                     parser->at, cause);
}

static bool take(struct parser *parser, const char *word) {
    bool is_there = strncasecmp(parser->at, word, strlen(word)) == 0;
    advance(parser, is_there ? strlen(word) : 0);
    return is_there;
}

// Word processors make a long one of it.
static bool take_dash(struct parser *parser) {
    return take(parser, "-") || take(parser, "\u2013");
}

static size_t count_letters(const char *text) {
    size_t count = 0;
    while (isalpha((unsigned char)text[count])) {
        count++;
    }
    return count;
}

// The name that the first word is the start of, or -1.
static int find_name(const char *text, const char *const *names, size_t least_letters) {
    size_t letters = count_letters(text);
    for (int i = 0; names[i] && letters >= least_letters; i++) {
        if (strncasecmp(text, names[i], letters) == 0) {
            return i;
        }
    }
    return -1;
}

static bool is_weekday(const char *text) {
    return find_name(text, weekdays, 2) >= 0;
}

static bool is_time(const char *text) {
    size_t digits = strspn(text, DIGITS);
    return digits && text[digits] == ':' && isdigit((unsigned char)text[digits + 1]);
}

static bool is_day_of_month(const char *text) {
    size_t digits = strspn(text, DIGITS);
    return digits && digits <= 2 && !is_time(text);
}

static bool is_date(const char *text) {
    bool has_year = strspn(text, DIGITS) == YEAR_DIGITS;
    return find_name(has_year ? after_spaces(text + YEAR_DIGITS) : text, months, 3) >= 0;
}

static bool continues_dates(const char *text) {
    return is_date(text) || is_day_of_month(text);
}

// Of a few digits.
static int take_number(struct parser *parser) {
    int number = (int)strtol(parser->at, NULL, 10);
    advance(parser, strspn(parser->at, DIGITS));
    return number;
}

// A comma continues a list only if the list's kind of item follows. Otherwise it starts another rule.
static bool take_comma_before(struct parser *parser, bool (*is_item)(const char *text)) {
    return *parser->at == ',' && is_item(after_spaces(parser->at + 1)) && take(parser, ",");
}

// A day alone is in the month of `earlier`, and a date with no year is in its year. The day of a whole month
// is 0.
static bool read_date(struct parser *parser, int earlier, int *date) {
    int year = earlier / DATE_YEAR;
    int month = earlier % DATE_YEAR / DATE_MONTH;
    if (!continues_dates(parser->at)) {
        return fail(parser, "a date is needed, such as Dec 25");
    }
    if (is_date(parser->at)) {
        year = isdigit((unsigned char)*parser->at) ? take_number(parser) : year;
        month = 1 + find_name(parser->at, months, 3);
        advance(parser, count_letters(parser->at));
    }
    *date = year * DATE_YEAR + month * DATE_MONTH;
    if (!is_day_of_month(parser->at)) {
        return true;
    }
    const struct parser start = *parser;
    int day = take_number(parser);
    *date += day;
    return (month >= 1 && day >= 1 && day <= month_days[month - 1]) ||
           fail(&start, "that month has no such day");
}

static bool read_date_range(struct parser *parser, int earlier, struct date_range *range) {
    const struct parser start = *parser;
    if (!read_date(parser, earlier, &range->first)) {
        return false;
    }
    range->last = range->first;
    if (take_dash(parser) && !read_date(parser, range->first, &range->last)) {
        return false;
    }
    range->last += range->last % DATE_MONTH ? 0 : WHOLE_MONTH;
    if (range->first < DATE_YEAR) {
        return range->last < DATE_YEAR || fail(&start, "the first date needs a year too");
    }
    if (range->last < range->first && range->last / DATE_YEAR == range->first / DATE_YEAR) {
        range->last += DATE_YEAR;
    }
    return range->first <= range->last || fail(&start, "these dates end before they begin");
}

static bool read_dates(struct parser *parser, struct rule *rule) {
    int earlier = 0;
    do {
        if (rule->date_count == MAX_RULE_ITEMS) {
            return fail(parser, "that is too many dates for one rule: start another after a ;");
        }
        struct date_range *range = &rule->dates[rule->date_count++];
        if (!read_date_range(parser, is_date(parser->at) ? 0 : earlier, range)) {
            return false;
        }
        earlier = range->last;
    } while (take_comma_before(parser, continues_dates));
    take(parser, ":");
    return true;
}

static int take_weekday(struct parser *parser) {
    int day = find_name(parser->at, weekdays, 2);
    advance(parser, day < 0 ? 0 : count_letters(parser->at));
    return day;
}

static bool read_weekdays(struct parser *parser, struct rule *rule) {
    do {
        int day = take_weekday(parser);
        int last = take_dash(parser) ? take_weekday(parser) : day;
        if (day < 0 || last < 0) {
            return fail(parser, "a day is needed: Mo, Tu, We, Th, Fr, Sa or Su");
        }
        for (; day != last; day = (day + 1) % 7) {
            rule->weekdays |= 1U << day;
        }
        rule->weekdays |= 1U << last;
    } while (take_comma_before(parser, is_weekday));
    take(parser, ":");
    return true;
}

static bool read_time(struct parser *parser, int latest, int *minute) {
    const struct parser start = *parser;
    size_t digits = strspn(parser->at, DIGITS);
    if (!is_time(parser->at) || digits > 2 || strspn(parser->at + digits + 1, DIGITS) != 2) {
        return fail(parser, "a time is needed, such as 09:00");
    }
    int hours = take_number(parser);
    take(parser, ":");
    int minutes = take_number(parser);
    *minute = 60 * hours + minutes;
    return (minutes < 60 && *minute <= latest) || fail(&start, "there is no such time of day");
}

static bool read_span(struct parser *parser, struct time_span *span) {
    if (!read_time(parser, DAY_MINUTES - 1, &span->start)) {
        return false;
    }
    if (parser->kind == NOTATION_MOMENTS) {
        span->end = span->start + 1;
        return !take_dash(parser) || fail(parser, "give only the time at which it starts");
    }
    if (!take_dash(parser)) {
        return fail(parser, "a closing time is needed, as in 09:00-18:00");
    }
    if (!read_time(parser, 2 * DAY_MINUTES, &span->end)) {
        return false;
    }
    span->end += span->end <= span->start ? DAY_MINUTES : 0;
    return true;
}

static bool read_spans(struct parser *parser, struct rule *rule) {
    do {
        if (rule->span_count == MAX_RULE_ITEMS) {
            return fail(parser, "that is too many times for one rule: name the days again after a comma");
        }
        if (!read_span(parser, &rule->spans[rule->span_count++])) {
            return false;
        }
    } while (take_comma_before(parser, is_time));
    return true;
}

static bool refuse_word(const struct parser *parser) {
    if (strncmp(parser->at, "PH", 2) == 0 || strncmp(parser->at, "SH", 2) == 0) {
        return fail(parser, "the pond does not know your holidays: give their dates, as in Dec 25 off");
    }
    return fail(parser,
                parser->kind == NOTATION_SPANS
                    ? "write days and 24-hour times, as in Mo-Fr 09:00-18:00; Sa 10:00-16:00; Dec 25 off"
                    : "write a 24-hour time, perhaps after its days, as in Mo-Fr 17:00");
}

static bool read_rule(struct parser *parser, struct rule *rule) {
    const struct parser start = *parser;
    take(parser, "24/7");
    if ((is_date(parser->at) && !read_dates(parser, rule)) ||
        (is_weekday(parser->at) && !read_weekdays(parser, rule)) ||
        (is_time(parser->at) && !read_spans(parser, rule))) {
        return false;
    }
    rule->is_off = take(parser, "off") || take(parser, "closed");
    if (!rule->is_off) {
        take(parser, "open");
    }
    if (parser->at == start.at || (*parser->at && !strchr(";,", *parser->at))) {
        return refuse_word(parser);
    }
    return parser->kind == NOTATION_SPANS || rule->span_count || rule->is_off || refuse_word(&start);
}

static bool read_rules(struct parser *parser, struct timetable *table) {
    bool adds = false;
    do {
        if (table->count == MAX_RULES) {
            return error_set(parser->error, ERROR_LIMIT, "there are more rules than the limit of %d",
                             MAX_RULES);
        }
        struct rule *rule = &table->rules[table->count++];
        rule->adds = adds;
        if (!read_rule(parser, rule)) {
            return false;
        }
        adds = take(parser, ",");
    } while (adds || (take(parser, ";") && *parser->at));
    return true;
}

bool notation_read(struct timetable *table, enum notation_kind kind, const char *text, size_t size,
                   struct error *error) {
    struct buffer copy = {0};
    buffer_append(&copy, text, size);
    memset(table, 0, sizeof *table);
    bool ok = read_rules(&(struct parser){after_spaces(buffer_text(&copy)), kind, error}, table);
    buffer_destroy(&copy);
    return ok;
}
