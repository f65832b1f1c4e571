#include "viewer/desktop/window.h"

#include <stdlib.h>

#include "common/log.h"

static GLFWwindow *create(const struct window_spec *spec, bool es, bool has_depth) {
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, es ? 0 : 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, es ? GLFW_OPENGL_ANY_PROFILE : GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE); // an installation must not vanish when it loses focus
    glfwWindowHint(GLFW_DEPTH_BITS, has_depth ? 24 : 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHint(GLFW_DECORATED, !spec->fullscreen);
    GLFWwindow *window = NULL;
    for (int robust = 1; robust >= 0 && !window; robust--) {
        glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS, robust ? GLFW_LOSE_CONTEXT_ON_RESET : GLFW_NO_ROBUSTNESS);
        window = glfwCreateWindow(spec->width, spec->height, "Millpond", NULL, NULL);
    }
    if (!window) {
        return NULL;
    }
    glfwMakeContextCurrent(window);
    if (!gl_load(glfwGetProcAddress, es)) {
        glfwDestroyWindow(window);
        return NULL;
    }
    return window;
}

// Whether there is a GPU shows only once there is a window.
static GLFWwindow *create_to_suit(const struct window_spec *spec, bool es) {
    GLFWwindow *window = create(spec, es, true);
    if (window && !window_has_depth()) {
        glfwDestroyWindow(window);
        window = create(spec, es, false);
    }
    return window;
}

static bool start_glfw(void) {
#ifdef GLFW_PLATFORM
    // From version 3.4 on, GLFW would try Wayland first. It has no touch there, and XWayland has.
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
    if (glfwInit()) {
        return true;
    }
    if (!getenv("WAYLAND_DISPLAY") && !getenv("WAYLAND_SOCKET") && !getenv("XDG_RUNTIME_DIR")) {
        return false;
    }
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_WAYLAND);
#endif
    return glfwInit();
}

bool window_start(struct error *error) {
    if (!start_glfw()) {
        const char *cause = NULL;
        glfwGetError(&cause);
        error_format(error, ERROR_UNAVAILABLE,
                     "there is no display (%s): run this on a desktop, or under xvfb-run",
                     cause ? cause : "GLFW cannot start");
        return false;
    }
    return true;
}

GLFWwindow *window_open(const struct window_spec *spec, struct error *error) {
    GLFWwindow *window = create_to_suit(spec, false);
    window = window ? window : create_to_suit(spec, true);
    if (!window) {
        error_format(error, ERROR_UNAVAILABLE,
                     "the display offers neither OpenGL 3.3 nor ES 3.0: install your GPU's driver, or "
                     "libgl1-mesa-dri");
        return NULL;
    }
    if (!spec->fullscreen) {
        glfwShowWindow(window);
    }
    glfwSwapInterval(1);
    log_info("drawing on %s, %s", (const char *)glGetString(GL_RENDERER),
             (const char *)glGetString(GL_VERSION));
    return window;
}

bool window_has_depth(void) {
    return !gl_is_software();
}

double window_refresh_period(GLFWmonitor *monitor) {
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    return 1.0 / (mode && mode->refreshRate > 0 ? mode->refreshRate : 60);
}
