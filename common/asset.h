// Files that the build embeds in a program (see embed.cmake).
#pragma once

#include <stddef.h>

struct asset {
    const char *name; // without its folder; NULL ends a table
    const char *data; // followed by a NUL
    size_t size;
};

// Returns NULL if the table has no such file.
const struct asset *asset_find(const struct asset *table, const char *name);
