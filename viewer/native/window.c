#include "viewer/native/window.h"

#include <png.h>
#include <stdlib.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"

static int compare_monitors(const void *first, const void *second) {
    int a[2];
    int b[2];
    glfwGetMonitorPos(*(GLFWmonitor *const *)first, &a[0], &a[1]);
    glfwGetMonitorPos(*(GLFWmonitor *const *)second, &b[0], &b[1]);
    return a[0] != b[0] ? a[0] - b[0] : a[1] - b[1];
}

static bool find_monitor(const struct window_spec *spec, GLFWmonitor **monitor, struct error *error) {
    *monitor = spec->fullscreen ? glfwGetPrimaryMonitor() : NULL;
    if (!spec->fullscreen || !spec->monitor) {
        return true;
    }
    int count;
    GLFWmonitor **listed = glfwGetMonitors(&count);
    if (spec->monitor > count) {
        return error_set(error, ERROR_NOT_FOUND, "there is no monitor %d: this display has %d", spec->monitor,
                         count);
    }
    GLFWmonitor **sorted = mem_copy(listed, count * sizeof(GLFWmonitor *));
    qsort(sorted, count, sizeof(GLFWmonitor *), compare_monitors);
    *monitor = sorted[spec->monitor - 1];
    free(sorted);
    return true;
}

static GLFWwindow *create(const struct window_spec *spec, GLFWmonitor *monitor, bool es) {
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_CLIENT_API, es ? GLFW_OPENGL_ES_API : GLFW_OPENGL_API);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, es ? 0 : 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, es ? GLFW_OPENGL_ANY_PROFILE : GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE); // an installation must not vanish when it loses focus
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    GLFWwindow *window = NULL;
    for (int robust = 1; robust >= 0 && !window; robust--) {
        glfwWindowHint(GLFW_CONTEXT_ROBUSTNESS, robust ? GLFW_LOSE_CONTEXT_ON_RESET : GLFW_NO_ROBUSTNESS);
        window = glfwCreateWindow(mode ? mode->width : spec->width, mode ? mode->height : spec->height,
                                  "Millpond", monitor, NULL);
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

bool window_start(struct error *error) {
#ifdef GLFW_PLATFORM
    // From version 3.4 on, GLFW tries Wayland first, whose library complains if there is none.
    if (!getenv("WAYLAND_DISPLAY") && !getenv("WAYLAND_SOCKET") && !getenv("XDG_RUNTIME_DIR")) {
        glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
    }
#endif
    if (!glfwInit()) {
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
    GLFWmonitor *monitor;
    if (!find_monitor(spec, &monitor, error)) {
        return NULL;
    }
    GLFWwindow *window = create(spec, monitor, false);
    window = window ? window : create(spec, monitor, true);
    if (!window) {
        error_format(error, ERROR_UNAVAILABLE,
                     "the display offers neither OpenGL 3.3 nor ES 3.0: install your GPU's driver, or "
                     "libgl1-mesa-dri");

        return NULL;
    }
    glfwSwapInterval(1);
    log_info("drawing on %s, %s", (const char *)glGetString(GL_RENDERER),
             (const char *)glGetString(GL_VERSION));
    return window;
}

double window_refresh_period(GLFWwindow *window) {
    GLFWmonitor *monitor =
        glfwGetWindowMonitor(window) ? glfwGetWindowMonitor(window) : glfwGetPrimaryMonitor();
    const GLFWvidmode *mode = monitor ? glfwGetVideoMode(monitor) : NULL;
    return 1.0 / (mode && mode->refreshRate > 0 ? mode->refreshRate : 60);
}

bool window_save(GLFWwindow *window, const char *path, struct error *error) {
    int width;
    int height;
    glfwGetFramebufferSize(window, &width, &height);
    size_t count = (size_t)width * height;
    uint8_t *pixels = mem_alloc(count, 4);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (size_t i = 0; i < 3 * count; i++) {
        pixels[i] = pixels[i + i / 3];
    }
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *file = mem_alloc(size, 1);
    // The negative stride turns GL's rows, which run upward, the right way up.
    bool ok = (png_image_write_to_memory(&image, file, &size, 0, pixels, -3 * width, NULL) ||
               error_set(error, ERROR_UNAVAILABLE, "cannot make a PNG: %s", image.message)) &&
              file_write(path, file, size, error);
    free(file);
    free(pixels);
    return ok;
}
