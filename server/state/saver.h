// Saves scenes on a thread of its own, so that a slow disk never holds up a tick. Of several that wait,
// only the last is written. One that fails is tried again every few seconds.
#pragma once

#include "server/state/store.h"

// Called on the saver's thread. `error` has no code if the scene is safe.
typedef void saver_handler(void *user, unsigned revision, const struct error *error);

struct saver *saver_create(const struct store *store, saver_handler *on_done, void *user);
// Takes a copy.
void saver_submit(struct saver *saver, const struct scene *scene, unsigned revision);
// Finishes what is waiting first.
void saver_destroy(struct saver *saver);
