// The rules for painted koi: who may release, call, approve and remove which. Those who listen to commands
// hear of a koi only as it joins the pond, and never hear its key, so a recording holds just what was shown.
#pragma once

#include "server/life/guests.h"
#include "server/pond/pond.h"

// These two are for `release` and `koi`. `earlier` is how many releases come before it in its message.
bool releases_check(struct pond *pond, const struct scene *scene, const struct sender *sender,
                    const struct command *command, int earlier, struct error *error);
bool releases_apply(struct pond *pond, const struct sender *sender, const struct command *command,
                    struct error *error);
// After each tick: visitors' koi leave a pond that no longer allows them.
void releases_follow_rule(struct pond *pond);

cJSON *releases_describe(const struct guest *guest);
// The answer to `drawings`.
cJSON *releases_list(const struct pond *pond, const struct command *command);
