#include "viewer/desktop/fullscreen.h"

#include <X11/Xatom.h>
#include <math.h>
#include <string.h>

#include "common/log.h"
#include "viewer/desktop/x11.h"

#define CHECK_SECONDS 0.5
enum {
    MOST_TRIES = 4 // a window manager that has other ideas then gets its way
};

static bool is_in_place(GLFWwindow *window, const struct monitor *monitor) {
    if (!x11_window(window)) {
        return glfwGetWindowMonitor(window) == monitor->glfw;
    }
    struct area area;
    glfwGetWindowPos(window, &area.x, &area.y);
    glfwGetWindowSize(window, &area.width, &area.height);
    return glfwGetWindowAttrib(window, GLFW_VISIBLE) && memcmp(&area, &monitor->area, sizeof area) == 0;
}

// A window manager makes a new window fill whichever monitor it asks to appear on.
static void place_on_x11(GLFWwindow *window, struct area area) {
    Display *display = x11_display();
    glfwHideWindow(window);
    XSync(display, False);
    glfwSetWindowPos(window, area.x, area.y);
    glfwSetWindowSize(window, area.width, area.height);
    Atom state = XInternAtom(display, "_NET_WM_STATE_FULLSCREEN", False);
    XChangeProperty(display, x11_window(window), XInternAtom(display, "_NET_WM_STATE", False), XA_ATOM, 32,
                    PropModeReplace, (const unsigned char *)&state, 1);
    glfwShowWindow(window);
}

static void go_away(struct fullscreen *fullscreen, GLFWwindow *window) {
    const struct monitor_choice *choice = &fullscreen->choice;
    if (!fullscreen->is_away && choice->name) {
        log_info("waiting for the monitor %s", choice->name);
    } else if (!fullscreen->is_away) {
        log_info("waiting for monitor %d", choice->number ? choice->number : 1);
    }
    fullscreen->is_away = true;
    glfwHideWindow(window);
}

static void follow_layout(struct fullscreen *fullscreen, const struct monitors *monitors) {
    struct buffer layout = {0};
    monitors_describe(monitors, &layout);
    if (strcmp(buffer_text(&layout), buffer_text(&fullscreen->layout)) != 0) {
        log_info("monitors, from the left: %s", buffer_text(&layout));
        fullscreen->tries_left = MOST_TRIES;
    }
    buffer_destroy(&fullscreen->layout);
    fullscreen->layout = layout;
}

void fullscreen_update(struct fullscreen *fullscreen, GLFWwindow *window, double now) {
    if (now < fullscreen->next_check) {
        return;
    }
    fullscreen->next_check =
        CHECK_SECONDS * floor(now / CHECK_SECONDS + 1); // so that all windows look together
    struct monitors monitors;
    monitors_list(&monitors);
    follow_layout(fullscreen, &monitors);
    const struct monitor *monitor = monitors_find(&monitors, &fullscreen->choice);
    if (!monitor) {
        go_away(fullscreen, window);
        return;
    }
    fullscreen->is_away = false;
    fullscreen->refresh = window_refresh_period(monitor->glfw);
    if (is_in_place(window, monitor)) {
        // A monitor that goes and comes between two checks leaves the same layout, but may move the window.
        fullscreen->tries_left = MOST_TRIES;
        return;
    }
    if (!fullscreen->tries_left || now < fullscreen->next_try) {
        return;
    }
    fullscreen->next_try = now + CHECK_SECONDS * (MOST_TRIES - --fullscreen->tries_left);
    if (x11_window(window)) {
        place_on_x11(window, monitor->area);
    } else {
        glfwShowWindow(window);
        glfwSetWindowMonitor(window, monitor->glfw, 0, 0, monitor->area.width, monitor->area.height,
                             GLFW_DONT_CARE);
    }
}

void fullscreen_destroy(struct fullscreen *fullscreen) {
    buffer_destroy(&fullscreen->layout);
}
