#include "viewer/native/windows.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "viewer/desktop/awake.h"
#include "viewer/desktop/standby.h"
#include "viewer/native/viewer_window.h"
#include "viewer/view/draw.h"
#include "viewer/view/update.h"

#define IDLE_SECONDS 0.2 // how soon a signal is noticed

struct viewer {
    const struct config *config;
    const atomic_bool *stopping;
    struct viewer_window *windows;
    int count;
    FILE *trace;
    struct awake awake;
    struct standby standby;
    struct audio audio;
    double start; // of that
};

static bool keeps_going(const struct viewer *viewer) {
    bool going = !*viewer->stopping;
    for (int i = 0; i < viewer->count; i++) {
        going &= !glfwWindowShouldClose(viewer->windows[i].glfw);
    }
    return going;
}

// Where swapping does not wait for the screen, this keeps a fast GPU from spinning.
static void pace(double last_frame) {
    double early = last_frame + 1.0 / 250 - clock_now();
    if (early > 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(early * 1e9)}, NULL);
    }
}

static bool present(struct viewer *viewer, struct viewer_window *window, double start, struct error *error) {
    struct view *view = &window->session.view;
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
    view_count_frame(view, clock_now() - start, window->fullscreen.refresh);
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
            struct session *session = &window->session;
            if (!session_sound(session, &viewer->audio, session->view.playout.tick,
                               clock_now() - viewer->start, error) ||
                (changed && !present(viewer, window, start, error))) {
                return false;
            }
            moving |= changed || view_is_moving(&window->session.view);
        }
        const struct view *first = &viewer->windows->session.view;
        if (view_is_live(first)) {
            standby_update(&viewer->standby, first->shading.is_on_standby, start);
        }
        pace(start);
        if (moving) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(IDLE_SECONDS);
        }
    }
    const struct view *view = &viewer->windows->session.view;
    if (view->auto_quality.frame_seconds > 0) {
        log_info("the last frames took %.1f ms each, at quality %s, with %.2f million pixels of water",
                 1000 * view->auto_quality.frame_seconds, quality_names[view_quality(view)],
                 view->drawn.pixels / 1e6);
    }
    return true;
}

bool windows_show(const struct config *config, const atomic_bool *stopping, struct error *error) {
    struct viewer viewer = {config, stopping, .count = max_int(config->screens.count, 1)};
    if (config->trace && !(viewer.trace = fopen(config->trace, "w"))) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot write %s: %s", config->trace, strerror(errno));
    }
    viewer.standby =
        (struct standby){config->kiosk || config->window.fullscreen, .program = config->power_switch};
    viewer.windows = mem_alloc(viewer.count, sizeof *viewer.windows);
    bool ok = window_start(error);
    for (int i = 0; ok && i < viewer.count; i++) {
        ok = viewer_window_open(&viewer.windows[i], config, i, error);
    }
    viewer.start = clock_now();
    ok = ok && audio_open(&viewer.audio, config->sound, config->sound_file, error) && show(&viewer, error);
    ok = audio_close(&viewer.audio, 0, error) && ok;
    for (int i = 0; i < viewer.count; i++) {
        viewer_window_close(&viewer.windows[i]);
    }
    standby_destroy(&viewer.standby);
    awake_destroy(&viewer.awake);
    glfwTerminate();
    free(viewer.windows);
    if (viewer.trace) {
        fclose(viewer.trace);
    }
    return ok;
}
