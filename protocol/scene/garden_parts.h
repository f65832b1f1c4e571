// Keeps the items that a scene's `garden` makes up to date, along with what the user has done to them.
#pragma once

#include "protocol/scene/scene.h"

// The scene's `garden`, or NULL.
struct command *garden_parts_command(struct scene *scene);
// Makes the parts again for the pond as it is, or takes them out if the garden has gone.
bool garden_parts_compose(struct scene *scene, struct error *error);
// Before a new garden. It forgets the user's changes, but leaves the user's own items their names.
void garden_parts_start_afresh(struct scene *scene);

// These three come before a command about an item, and do nothing unless that is a part.
// For one that merges: the keys that it gives stay when the garden is composed again.
bool garden_parts_edit(struct scene *scene, const struct command *command, struct error *error);
// For a whole one, which takes the part's place for good.
void garden_parts_give_way(struct scene *scene, const struct command *command);
// Returns whether it has removed one. That may be a part that only a larger pond would have.
bool garden_parts_remove(struct scene *scene, const char *name);
