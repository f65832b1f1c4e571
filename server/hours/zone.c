#include "server/hours/zone.h"

#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

struct zone {
    GTimeZone *rules;
};

// GLib would also take a file's path, and POSIX's UTC+2, which is two hours behind.
static bool is_plain_name(const char *name) {
    return g_ascii_isupper(*name) && !strchr(name, '.') &&
           (strchr(name, '/') || !strpbrk(name, "0123456789"));
}

struct zone *zone_open(const struct blob *name, struct error *error) {
    char *text = name ? g_strndup(name->data, name->size) : NULL;
    GTimeZone *rules = NULL;
    if (!text) {
        rules = g_time_zone_new_local();
    } else if (is_plain_name(text)) {
        rules = g_time_zone_new_identifier(text);
    }
    if (!rules) {
        error_format(error, ERROR_NOT_FOUND,
                     "there is no time \"zone\" called \"%s\" here: give one like Europe/Paris, and see that "
                     "tzdata is installed",
                     text ? text : "");
    }
    g_free(text);
    return rules ? mem_copy(&(struct zone){rules}, sizeof(struct zone)) : NULL;
}

int zone_offset(const struct zone *zone, time_t time) {
    return g_time_zone_get_offset(zone->rules,
                                  g_time_zone_find_interval(zone->rules, G_TIME_TYPE_UNIVERSAL, time));
}

void zone_close(struct zone *zone) {
    if (zone) {
        g_time_zone_unref(zone->rules);
        free(zone);
    }
}

void zone_write_time(time_t time, int offset, char text[ZONE_TEXT_BYTES]) {
    size_t length = strftime(text, ZONE_TEXT_BYTES, "%Y-%m-%dT%H:%M",
                             gmtime_r(&(time_t){time + offset}, &(struct tm){0}));
    int minutes = abs(offset) / 60;
    snprintf(text + length, ZONE_TEXT_BYTES - length, "%c%02d:%02d", offset < 0 ? '-' : '+', minutes / 60,
             minutes % 60);
}
