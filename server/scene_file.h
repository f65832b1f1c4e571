// Scenes as users store them (see docs/scenes.md).
#pragma once

#include "server/scene.h"

enum {
    SCENE_VERSION = 1,
    SCENE_MAX_BYTES = 160 << 20, // room for all the pictures that a scene can hold
    SCENE_MAX_COMMANDS = 10000,
};

// Reads a scene, the reply of /api/state, or bare commands. Errors start with the path.
bool scene_file_read(const char *path, struct batch *batch, struct error *error);
// Makes the size and grid in `shape`, a `set` command, win over those that the batch sets.
void scene_file_override(struct batch *batch, const struct command *shape);
cJSON *scene_file_json(const struct scene *scene);
