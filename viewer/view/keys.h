// What the keys do, in every viewer.
#pragma once

#include "viewer/view/view.h"

// Keys are named as browsers name them: "w", "W", " ", "ArrowUp", "F1". Returns whether the key is bound.
bool keys_press(struct view *view, const char *key);

// Lines of "keys<tab>what they do".
extern const char keys_help[];
