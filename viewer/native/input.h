// Turns the native window's mouse, fingers and keys into what the view does.
#pragma once

#include "viewer/desktop/window.h"
#include "viewer/native/notices.h"

// Zero-initialise, and set the last two.
struct input {
    struct view *view;
    GLFWwindow *window;
    struct touchscreen *touchscreen;
    double x, y; // the cursor, from 0 to 1, as of the event in hand: asking GLFW would give where it has got
                 // to since
    bool touching, orbiting;
    bool kiosk;
    struct notices *notices;
};

void input_attach(struct input *input, GLFWwindow *window, struct view *view);
// After GLFW's own events.
void input_poll(struct input *input);
void input_detach(struct input *input);
