#include "viewer/native/viewer_window.h"

#include <string.h>

#include "common/clock.h"
#include "common/maths.h"

bool viewer_window_draw(struct viewer_window *window, struct error *error) {
    int width;
    int height;
    glfwGetFramebufferSize(window->glfw, &width, &height);
    const struct gl_target destination = {
        .width = max_int(width, 1), .height = max_int(height, 1), .lacks_depth = !window_has_depth()};
    return session_draw(&window->session, &destination, error);
}

bool viewer_window_update(struct viewer_window *window) {
    glfwMakeContextCurrent(window->glfw);
    input_poll(&window->input);
    if (window->session.config->window.fullscreen) {
        fullscreen_update(&window->fullscreen, window->glfw, clock_now());
    }
    return session_update(&window->session) && !window->fullscreen.is_away;
}

bool viewer_window_open(struct viewer_window *window, const struct config *config, int index,
                        struct error *error) {
    memset(window, 0, sizeof *window);
    window->glfw = window_open(&config->window, error);
    if (!window->glfw || !session_open(&window->session, config, index, glfwPostEmptyEvent, error)) {
        return false;
    }
    window->fullscreen = (struct fullscreen){.choice = config->monitors[index],
                                             .refresh = window_refresh_period(glfwGetPrimaryMonitor())};
    window->input = (struct input){.notices = &window->session.notices, .kiosk = config->kiosk};
    input_attach(&window->input, window->glfw, &window->session.view);
    return true;
}

void viewer_window_close(struct viewer_window *window) {
    if (!window->glfw) {
        return;
    }
    glfwMakeContextCurrent(window->glfw);
    input_detach(&window->input);
    fullscreen_destroy(&window->fullscreen);
    session_close(&window->session);
    glfwDestroyWindow(window->glfw);
    window->glfw = NULL;
}
