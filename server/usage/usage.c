#include "server/usage/usage.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "server/hours/zone.h"

enum {
    HOUR = 3600,
    MAX_LINE_BYTES = 128,
};

const struct usage_column usage_columns[USAGE_KINDS] = {
    {"touches", "Fingers put in the water, and visitors' drops"},
    {"people", "People who stepped into a tracker's view"},
    {"phones", "Phones and browsers that opened the visitor's page"},
    {"feedings", "Handfuls of food thrown"},
    {"koi", "Painted koi released"},
};

struct used_hour {
    time_t start;
    int offset;
    uint32_t counts[USAGE_KINDS];
};

static size_t count_hours(const struct usage *usage) {
    return usage->hours.size / sizeof(struct used_hour);
}

// It is made if need be.
static struct used_hour *find_hour(struct usage *usage, time_t start, int offset) {
    struct used_hour *hours = (struct used_hour *)usage->hours.data;
    size_t place = count_hours(usage);
    while (place && hours[place - 1].start > start) {
        place--;
    }
    if (place && hours[place - 1].start == start) {
        return &hours[place - 1];
    }
    if (count_hours(usage) == USAGE_MAX_HOURS) {
        buffer_drop_first(&usage->hours, sizeof *hours);
        place -= place > 0;
    }
    size_t later = count_hours(usage) - place;
    struct used_hour *hour = (struct used_hour *)buffer_extend(&usage->hours, sizeof *hours) - later;
    memmove(hour + 1, hour, later * sizeof *hour);
    *hour = (struct used_hour){start, .offset = offset};
    return hour;
}

void usage_count(struct usage *usage, enum usage_kind kind, time_t now, int offset) {
    uint32_t *count = &find_hour(usage, now - (now + offset) % HOUR, offset)->counts[kind];
    *count += *count < UINT32_MAX;
    usage->totals[kind]++;
    usage->revision++;
}

void usage_write(const struct usage *usage, time_t since, struct buffer *out) {
    buffer_printf(out, "hour");
    for (int kind = 0; kind < USAGE_KINDS; kind++) {
        buffer_printf(out, ",%s", usage_columns[kind].name);
    }
    buffer_printf(out, "\n");
    const struct used_hour *hours = (const struct used_hour *)usage->hours.data;
    for (size_t i = 0; i < count_hours(usage); i++) {
        if (hours[i].start < since) {
            continue;
        }
        char start[ZONE_TEXT_BYTES];
        zone_write_time(hours[i].start, hours[i].offset, start);
        buffer_printf(out, "%s", start);
        for (int kind = 0; kind < USAGE_KINDS; kind++) {
            buffer_printf(out, ",%" PRIu32, hours[i].counts[kind]);
        }
        buffer_printf(out, "\n");
    }
}

static bool read_line(struct usage *usage, const char *line) {
    struct tm local = {0};
    const char *at = strptime(line, "%Y-%m-%dT%H:%M%z", &local);
    const int offset = (int)local.tm_gmtoff;
    uint32_t counts[USAGE_KINDS];
    for (int kind = 0; kind < USAGE_KINDS; kind++) {
        if (!at || at[0] != ',' || !isdigit((unsigned char)at[1])) {
            return false;
        }
        char *end;
        unsigned long long count = strtoull(at + 1, &end, 10);
        counts[kind] = (uint32_t)count;
        at = count <= UINT32_MAX ? end : NULL;
    }
    if (!at || *at) {
        return false;
    }
    memcpy(find_hour(usage, timegm(&local) - offset, offset)->counts, counts, sizeof counts);
    return true;
}

bool usage_read(struct usage *usage, const char *text, struct error *error) {
    bool ok = true;
    for (int number = 1; *text; number++) {
        char line[MAX_LINE_BYTES] = "";
        size_t length = strcspn(text, "\r\n");
        memcpy(line, text, length < sizeof line ? length : sizeof line - 1);
        bool is_heading = !length || *line == '#' || strncmp(line, "hour,", strlen("hour,")) == 0;
        if (!is_heading && !read_line(usage, line) && ok) {
            ok = error_set(error, ERROR_BAD_REQUEST, "line %d is not an hour with its counts", number);
        }
        text += strcspn(text, "\n");
        text += *text != '\0';
    }
    return ok;
}

void usage_destroy(struct usage *usage) {
    buffer_destroy(&usage->hours);
}
