// The scene that a server starts with: from its state, --scene and --wall.
#pragma once

#include "server/config.h"
#include "server/ticker/ticker.h"

// Before ticker_start. `store` is used only with --state.
bool first_scene_load(struct ticker *ticker, const struct store *store, const struct config *config,
                      struct error *error);
