// The scene's named items: putting them in within their limits, and taking them out.
#pragma once

#include "protocol/scene/scene.h"

// NULL if there is none.
struct command *items_find(struct scene *scene, const char *name);
// Takes a whole command with the trait OP_ITEM, which replaces any of its name.
bool items_put(struct scene *scene, const struct command *command, uint64_t tick, struct error *error);
bool items_remove(struct scene *scene, const char *name, struct error *error);
