// The rules for `fish` and `floaters`.
#pragma once

#include "protocol/scene/scene.h"

// Works out a floater's kind if it was left out, and refuses keys that do not suit the kind.
bool group_settle_kind(struct command *command, struct error *error);
// Refuses a scene with too many fish, floaters or floating pictures in all.
bool group_check_totals(const struct scene *scene, struct error *error);
// Refuses a name that is not that of some `fish`.
bool group_has_fish(const struct scene *scene, const char *name, struct error *error);
// Whether a command that merges gives a key by which its bodies must be placed again.
bool group_starts_afresh(const struct command *command);
