// Earlier scenes, for `undo`, and those that were undone, for `redo`.
#pragma once

#include "protocol/scene/scene.h"

enum {
    HISTORY_STEPS = 100,
    HISTORY_PICTURE_BYTES = 128 << 20, // of pictures that only the history has
};

enum history_side {
    HISTORY_PAST,
    HISTORY_FUTURE,
};

// Zero-initialise.
struct history {
    struct history_stack {
        struct buffer scenes[HISTORY_STEPS]; // the nearest is last. Each ends after its last item
        int count;
    } sides[2];
    char edit[NAME_MAX_BYTES + 1]; // the name that the last step was made under, if any
};

// With the scene as it is before a change. It forgets the future.
void history_add(struct history *history, const struct scene *scene);
// The nearest scene on that side, of which there must be one. It is valid until the history changes.
void history_peek(const struct history *history, enum history_side side, struct scene *scene);
// Drops that one, and puts `left` on the other side.
void history_move(struct history *history, enum history_side side, const struct scene *left);
// Forgets the oldest steps while their pictures take too much, but never the last.
void history_trim(struct history *history, const struct scene *present);
void history_destroy(struct history *history);
