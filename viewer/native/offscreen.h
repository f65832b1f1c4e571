// A session that draws into a texture, with no window and no display.
#pragma once

#include <stdatomic.h>

#include "viewer/native/session.h"

#define OFFSCREEN_PATIENCE 30.0 // seconds to wait for a server

struct offscreen {
    struct egl *egl;
    GLFWwindow *hidden; // for its context, where the driver has no EGL
    struct gl_target picture;
    struct session session;
};

// Its context stays current. Close it whether or not this succeeds.
bool offscreen_open(struct offscreen *offscreen, const struct config *config, struct error *error);
// Waits a moment for news, and takes it.
void offscreen_listen(struct offscreen *offscreen);
// Listens until the session is complete. It fails on a refusal, on `stopping`, or after `seconds`.
bool offscreen_wait_for_water(struct offscreen *offscreen, double seconds, const atomic_bool *stopping,
                              struct error *error);
// Into `picture`, which it leaves bound. It also fails if gl_is_lost.
bool offscreen_draw(struct offscreen *offscreen, struct error *error);
void offscreen_close(struct offscreen *offscreen);
