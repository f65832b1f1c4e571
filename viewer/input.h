// Turns the native window's mouse and keys into what the view does.
#pragma once

#include "viewer/view.h"
#include "viewer/window.h"

// Zero-initialise.
struct input {
    struct view *view;
    double x, y; // the cursor as of the event in hand: asking GLFW would give where it has got to since
    bool touching;
    bool redraw; // the window needs a new picture; the caller clears this
};

void input_attach(struct input *input, GLFWwindow *window, struct view *view);
