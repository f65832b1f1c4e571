// What the page's two WebAssembly modules share: the viewer, and its sound, which is fetched only when it is
// wanted.
#pragma once

#include "viewer/sound/composer.h"

#define EXPORT(...)                                                                                          \
    __attribute__((visibility("default"))) __VA_ARGS__;                                                      \
    __VA_ARGS__

// JavaScript reads the first two, and copies it from the one to the other.
struct hearing {
    int size; // in bytes, of as much as is in use
    float volume;
    struct moment_heard heard; // but for its pointer
    struct cue cues[MAX_CUES];
};
