// Scenes, scripts and walls as users store them (see docs/scenes.md).
#pragma once

#include "protocol/scene/scene.h"

enum {
    SCENE_VERSION = 1,
    SCENE_MAX_BYTES = 160 << 20, // room for all the pictures that a scene can hold
    SCENE_MAX_COMMANDS = 2000000,
};

// Reads a scene, a wall, the reply of /api/state, or bare commands. Errors start with the path.
bool scene_file_read(const char *path, struct batch *batch, struct error *error);
// The same for text that is at hand, which may hold no command. Set `batch->folder` first.
bool scene_file_parse(const void *text, size_t size, struct batch *batch, struct error *error);
// Reads a message from the network: commands, or else one wall or scene, which replaces the pond's.
bool scene_file_read_message(const void *text, size_t size, struct batch *batch, struct error *error);
// Makes the size and grid in `shape`, a `set` command, win over those that the batch sets.
void scene_file_override(struct batch *batch, const struct command *shape);
// `write` is command_to_json, or the like.
cJSON *scene_file_json(const struct scene *scene, cJSON *(*write)(const struct command *command));
