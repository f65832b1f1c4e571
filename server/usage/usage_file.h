// Keeps the counts in the state folder's usage.csv. They are written on a thread of their own, and seldom, to
// spare an SD card.
#pragma once

#include <stdatomic.h>
#include <uv.h>

#include "server/usage/usage.h"

// Zero-initialise. Until it is opened, it saves nothing.
struct usage_file {
    struct buffer path;
    unsigned revision; // that was last handed to the thread
    double next_save;
    uv_thread_t thread;
    bool has_thread;
    atomic_bool is_writing, has_failed;
    struct buffer text; // the thread's, while it writes
};

// Reads what is there. A damaged file is set aside, with its good lines taken, and a later release's is left
// alone.
void usage_file_open(struct usage_file *file, const char *folder, struct usage *usage);
// Call it often. `now` is in seconds, on a steady clock.
void usage_file_follow(struct usage_file *file, const struct usage *usage, double now);
// Saves what is not yet saved, and waits for that.
void usage_file_close(struct usage_file *file, const struct usage *usage);
