#include "common/quantity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/mem.h"

#define DIGITS "0123456789"
#define TIMES_SIGN "\u00d7"
enum {
    LONGEST = 128, // bytes
    THOUSANDS_DIGITS = 3,
};

// What may be typed after a number besides its own unit, and how many of those make one.
static const struct {
    const char *unit, *typed;
    double per_unit;
} other_units[] = {
    {"m", "cm", 100},  {"m", "mm", 1000},     {"mm", "cm", 0.1},        {"m/s", "cm/s", 100},
    {"s", "ms", 1000}, {"degrees", "deg", 1}, {"degrees", "\u00b0", 1},
};

// Returns 0 for a unit that does not fit.
static double find_per_unit(const char *typed, const char *unit) {
    if (!*typed || (unit && strcasecmp(typed, unit) == 0)) {
        return 1;
    }
    for (int i = 0; unit && i < COUNT_OF(other_units); i++) {
        if (strcmp(unit, other_units[i].unit) == 0 && strcasecmp(typed, other_units[i].typed) == 0) {
            return other_units[i].per_unit;
        }
    }
    return 0;
}

// `per_unit` is kept if the text has no unit.
static bool read_one(const char *text, size_t size, const char *unit, double *number, double *per_unit,
                     struct error *doubt) {
    while (size && text[size - 1] == ' ') {
        size--;
    }
    char copy[LONGEST];
    snprintf(copy, sizeof copy, "%.*s", (int)size, text);
    char *comma = strchr(copy, ',');
    if (comma && strspn(comma + 1, DIGITS) == THOUSANDS_DIGITS && strtod(copy, NULL) != 0) {
        return error_set(doubt, ERROR_WRONG_TYPE,
                         "the comma in %s could mark decimals or thousands: write a point for decimals, and "
                         "nothing for thousands",
                         copy);
    }
    if (comma && strspn(comma + 1, DIGITS)) {
        *comma = '.';
    }
    char *end;
    *number = strtod(copy, &end);
    if (end == copy || size >= sizeof copy || !isfinite(*number) || strpbrk(copy, "xX")) {
        return false;
    }
    if (*end) {
        *per_unit = find_per_unit(end + strspn(end, " "), unit);
    }
    *number /= *per_unit ? *per_unit : 1;
    return *per_unit != 0;
}

bool quantity_read(const char *text, const char *unit, double *number, struct error *doubt) {
    return read_one(text, strlen(text), unit, number, &(double){1}, doubt);
}

// With no x, a lone comma parts the two.
static const char *find_parting(const char *text, size_t *size) {
    const char *sign = strstr(text, TIMES_SIGN);
    const char *letter = strpbrk(text, "xX");
    *size = sign ? strlen(TIMES_SIGN) : 1;
    if (sign || letter) {
        return sign ? sign : letter;
    }
    return strchr(text, ',') == strrchr(text, ',') ? strchr(text, ',') : NULL;
}

bool quantity_read_pair(const char *text, const char *unit, double pair[2], struct error *doubt) {
    size_t parting_size;
    const char *parting = find_parting(text, &parting_size);
    if (!parting) {
        return strchr(text, ',') && error_set(doubt, ERROR_WRONG_TYPE,
                                              "the commas in %.40s could mark decimals or part the two "
                                              "numbers: put an x between the two, as in 4,5x2,8",
                                              text);
    }
    const char *second = parting + parting_size;
    double per_unit = 1; // the second's goes for the first too
    if (!read_one(second, strlen(second), unit, &pair[1], &per_unit, doubt) ||
        !read_one(text, parting - text, unit, &pair[0], &per_unit, doubt)) {
        return false;
    }
    if (*parting == ',' && unit && !text[strspn(text, DIGITS ",")]) {
        error_format(doubt, ERROR_WRONG_TYPE,
                     "the comma in %.40s could mark decimals, but is taken to part two numbers, %g x %g %s: "
                     "write an x between the two, as in 4,5x2,8",
                     text, pair[0], pair[1], unit);
    }
    return true;
}

bool quantity_is_times(const char *word) {
    return strcasecmp(word, "x") == 0 || strcmp(word, TIMES_SIGN) == 0;
}
