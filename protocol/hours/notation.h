// Reads as much of OpenStreetMap's notation for opening hours as docs/hours.md describes.
#pragma once

#include <stddef.h>

#include "common/error.h"
#include "protocol/hours/timetable.h"

enum {
    NOTATION_MAX_BYTES = 1000
};

enum notation_kind {
    NOTATION_SPANS,   // such as 09:00-18:00
    NOTATION_MOMENTS, // such as 17:00, each of which lasts a minute
};

bool notation_read(struct timetable *table, enum notation_kind kind, const char *text, size_t size,
                   struct error *error);
