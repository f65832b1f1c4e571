// The rules of the `tracker` command: from a tracker's view to the pond.
#pragma once

#include "protocol/scene/scene.h"

bool tracker_check(const struct tracker *tracker, struct error *error);
// The same for just "rotate" and "corners", which screens have too.
bool tracker_check_turn(int rotate, const double corners[8], struct error *error);
// The calibration for a source such as "name@address" at `address`, or else the default one.
struct tracker tracker_find(const struct scene *scene, const char *source, const char *address);
// Whether a touch is so far out that the tracker must be sending pixels or metres.
bool tracker_lacks_view(const struct tracker *tracker, const struct touch *touch);
// Whether it is of a profile that the tracker's calibration passes over.
bool tracker_ignores(const struct tracker *tracker, const struct touch *touch);
// Moves a `touch` onto the pond, sizes it, and says if it is a person. One that is outside, or masked,
// becomes an "up".
void tracker_place(const struct tracker *tracker, const struct settings *settings, bool is_down,
                   struct command *touch);

// For `area` in struct touch.
#define TRACKER_OBJECT (-1.0)
