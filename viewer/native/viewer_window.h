// One window of the native viewer, with its own connection and view.
#pragma once

#include "viewer/desktop/fullscreen.h"
#include "viewer/native/config.h"
#include "viewer/native/input.h"
#include "viewer/native/label.h"
#include "viewer/native/picture_fetch.h"
#include "viewer/native/qr.h"

struct viewer_window {
    const struct config *config;
    GLFWwindow *glfw;
    struct fullscreen fullscreen;
    struct link *link;
    struct view view;
    struct input input;
    struct picture_fetch fetch;
    struct label notice, help, advice;
    struct qr qr;
    struct buffer subscription;
    struct error refusal; // the last on this connection
    bool knows_url, waiting;
    double last_live;
};

// `index` counts the screens on the command line. Close it whether or not this succeeds.
bool viewer_window_open(struct viewer_window *window, const struct config *config, int index,
                        struct error *error);
// Makes its context current, takes its news, and returns whether its picture has changed.
bool viewer_window_update(struct viewer_window *window);
// After that.
bool viewer_window_draw(struct viewer_window *window, struct error *error);
void viewer_window_close(struct viewer_window *window);
