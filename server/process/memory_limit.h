// How much more memory this process can have, on Linux.
#pragma once

// Bytes, of the kinds that can be limited.
struct memory_use {
    double mapped, data, resident;
};

struct memory_use memory_limit_use(void);

struct memory_room {
    double bytes;
    const char *limit; // that is the tightest, for a message
};

// The room there would be if the process used no more than `base`, an earlier result of memory_limit_use.
struct memory_room memory_limit_room(const struct memory_use *base);
