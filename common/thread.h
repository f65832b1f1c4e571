#pragma once

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#include <uv.h>

#include "common/log.h"

// As with memory, a program that cannot have its few threads says so and exits.
static inline void thread_start(uv_thread_t *thread, void (*run)(void *), void *argument) {
    if (uv_thread_create(thread, run, argument) != 0) {
        log_error("cannot start a thread: raise this user's limit on processes");
        _Exit(1);
    }
}

// For a thread with slow work, so that ticks come first.
static inline void thread_give_way(void) {
    const int niceness = 10;
    setpriority(PRIO_PROCESS, gettid(), niceness);
}
