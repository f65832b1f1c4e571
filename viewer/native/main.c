// pond-viewer. Each window is:
//
//   link -> view (play-out, decode, draw) -> window -> input -> view -> link
#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "viewer/desktop/awake.h"
#include "viewer/native/viewer_window.h"

#define SCREENSHOT_PATIENCE 30.0 // seconds to wait for a server
#define IDLE_SECONDS 0.2         // how soon a signal is noticed

struct viewer {
    const struct config *config;
    struct viewer_window *windows;
    int count;
    FILE *trace;
    struct awake awake;
};

static volatile sig_atomic_t interrupted;

static void on_signal(int number) {
    (void)number;
    interrupted = 1;
}

static bool keeps_going(const struct viewer *viewer) {
    bool going = !interrupted;
    for (int i = 0; i < viewer->count; i++) {
        going &= !glfwWindowShouldClose(viewer->windows[i].glfw);
    }
    return going;
}

static bool has_pictures(const struct view *view) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        if (view_wanted_picture(view, slot)) {
            return false;
        }
    }
    return true;
}

static bool take_screenshot(struct viewer *viewer, struct error *error) {
    struct viewer_window *window = viewer->windows;
    const struct view *view = &window->view;
    for (double deadline = clock_now() + SCREENSHOT_PATIENCE;
         keeps_going(viewer) && clock_now() < deadline;) {
        glfwWaitEventsTimeout(IDLE_SECONDS);
        viewer_window_update(window);
        if (window->refusal.code) {
            *error = window->refusal;
            return false;
        }
        if (window->fullscreen.is_away) {
            return error_set(error, ERROR_NOT_FOUND, "that monitor is not there, so there is no screenshot");
        }
        if (view_is_live(view) && has_pictures(view)) {
            return viewer_window_draw(window, error) &&
                   window_save(window->glfw, viewer->config->screenshot, error);
        }
    }
    return error_set(error, ERROR_UNAVAILABLE,
                     "no water came from %s, so there is no screenshot: is pond-server running there?",
                     viewer->config->url.authority);
}

// Where swapping does not wait for the screen, this keeps a fast GPU from spinning.
static void pace(double last_frame) {
    double early = last_frame + 1.0 / 250 - clock_now();
    if (early > 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(early * 1e9)}, NULL);
    }
}

static bool present(struct viewer *viewer, struct viewer_window *window, double start, struct error *error) {
    struct view *view = &window->view;
    bool drawn = viewer_window_draw(window, error);
    if (gl_is_lost()) {
        log_error("the GPU's context was lost: opening the window again");
        viewer_window_close(window);
        return viewer_window_open(window, viewer->config, (int)(window - viewer->windows), error);
    }
    if (!drawn) {
        return false;
    }
    glfwSwapBuffers(window->glfw);
    auto_quality_count(&view->auto_quality, clock_now() - start, window->fullscreen.refresh);
    if (viewer->trace && view_is_live(view) && view->subscriber.sync.count) {
        double now = clock_now();
        fprintf(viewer->trace, "%.6f %.3f %.6f\n", now, view->playout.tick,
                now - view->subscriber.sync.offset);
    }
    return true;
}

static bool show(struct viewer *viewer, struct error *error) {
    const struct config *config = viewer->config;
    while (keeps_going(viewer)) {
        double start = clock_now();
        if ((config->kiosk || config->window.fullscreen) && !config->allow_sleep) {
            awake_update(&viewer->awake, start);
        }
        bool moving = false;
        for (struct viewer_window *window = viewer->windows; window < viewer->windows + viewer->count;
             window++) {
            bool changed = viewer_window_update(window);
            if (changed && !present(viewer, window, start, error)) {
                return false;
            }
            moving |= changed || view_is_moving(&window->view);
        }
        pace(start);
        if (moving) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(IDLE_SECONDS);
        }
    }
    const struct view *view = &viewer->windows->view;
    if (view->auto_quality.frame_seconds > 0) {
        log_info("the last frames took %.1f ms each, at quality %s", 1000 * view->auto_quality.frame_seconds,
                 quality_names[view_quality(view)]);
    }
    return true;
}

static bool run(const struct config *config, struct error *error) {
    struct viewer viewer = {config, .count = max_int(config->screens.count, 1)};
    if (config->trace && !(viewer.trace = fopen(config->trace, "w"))) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot write %s: %s", config->trace, strerror(errno));
    }
    viewer.windows = mem_alloc(viewer.count, sizeof *viewer.windows);
    bool ok = window_start(error);
    for (int i = 0; ok && i < viewer.count; i++) {
        ok = viewer_window_open(&viewer.windows[i], config, i, error);
    }
    if (ok) {
        ok = config->screenshot ? take_screenshot(&viewer, error) : show(&viewer, error);
    }
    for (int i = 0; i < viewer.count; i++) {
        viewer_window_close(&viewer.windows[i]);
    }
    awake_destroy(&viewer.awake);
    glfwTerminate();
    free(viewer.windows);
    if (viewer.trace) {
        fclose(viewer.trace);
    }
    return ok;
}

int main(int argc, char **argv) {
    struct config config = config_read(argc, argv);
#ifdef __GLIBC__
    // A driver may allocate tens of megabytes for each frame. Handing them back each time costs more than
    // keeping them.
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    struct error error;
    bool ok = run(&config, &error);
    if (!ok) {
        log_error("%s", error.message);
    }
    return !ok;
}
