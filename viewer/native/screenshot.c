#include "viewer/native/screenshot.h"

#include <stdlib.h>

#include "common/file.h"
#include "common/mem.h"
#include "protocol/pictures/picture_file.h"
#include "viewer/native/offscreen.h"

enum {
    CHANNELS = 4,
    ALPHA = 3
};

// The target must be bound.
static bool save(const struct gl_target *target, const char *path, struct error *error) {
    struct pixels pixels = {.width = target->width, .height = target->height, .channels = CHANNELS};
    pixels.data = mem_alloc(pixels_count(&pixels), CHANNELS);
    glReadPixels(0, 0, pixels.width, pixels.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data);
    for (size_t i = 0; i < pixels_count(&pixels); i++) {
        pixels.data[CHANNELS * i + ALPHA] = 255;
    }
    pixels_orient(&pixels, PIXELS_FROM_BOTTOM);
    struct buffer file = {0};
    bool ok = picture_file_write(&pixels, picture_file_format_of_name(path), &file, error) &&
              file_write(path, file.data, file.size, error);
    buffer_destroy(&file);
    free(pixels.data);
    return ok;
}

static bool take_size_of_monitor(struct config *config, struct error *error) {
    if (!window_start(error)) {
        return false;
    }
    struct monitors monitors;
    monitors_list(&monitors);
    const struct monitor *monitor = monitors_find(&monitors, &config->monitors[0]);
    glfwTerminate();
    if (!monitor) {
        return error_set(error, ERROR_NOT_FOUND, "that monitor is not there, so there is no screenshot");
    }
    config->window.width = monitor->area.width;
    config->window.height = monitor->area.height;
    return true;
}

bool screenshot_take(const struct config *config, const atomic_bool *stopping, struct error *error) {
    struct config sized = *config;
    if (config->window.fullscreen && !take_size_of_monitor(&sized, error)) {
        return false;
    }
    struct offscreen *offscreen = mem_alloc(1, sizeof *offscreen);
    bool ok = offscreen_open(offscreen, &sized, error) &&
              offscreen_wait_for_water(offscreen, OFFSCREEN_PATIENCE, stopping, error) &&
              offscreen_draw(offscreen, error) && save(&offscreen->picture, config->screenshot, error);
    offscreen_close(offscreen);
    free(offscreen);
    return ok;
}
