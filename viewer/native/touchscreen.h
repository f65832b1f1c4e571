// Real multi-touch on X11, through XInput 2.2. GLFW has none, and swallows the events of its own connection
// to the display, so this opens a second. Once a window takes touches, X no longer makes mouse events of
// them.
#pragma once

#include "viewer/desktop/window.h"
#include "viewer/view/pointer.h"
#include "viewer/view/view.h"

// `x` and `y` are in the window's units.
typedef void touch_handler(void *user, int id, enum pointer_phase phase, double x, double y);

// Returns NULL where there is no XInput 2.2. Touches wake GLFW's wait for events.
struct touchscreen *touchscreen_open(GLFWwindow *window);
// Both take NULL too.
void touchscreen_poll(struct touchscreen *touchscreen, touch_handler *handler, void *user);
void touchscreen_close(struct touchscreen *touchscreen);
