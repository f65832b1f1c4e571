// pond-viewer:
//
//   link -> view (play-out, decode, draw) -> window -> input -> view -> link
#include <signal.h>
#include <stdio.h>
#include <time.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/options.h"
#include "viewer/input.h"
#include "viewer/label.h"
#include "viewer/link.h"

#define SCREENSHOT_PATIENCE 30.0 // seconds to wait for a server
#define IDLE_SECONDS 0.25        // how soon a signal is noticed
#define NOTICE_DELAY 0.5         // shorter outages pass without a word

struct config {
    struct url url;
    struct window_spec window;
    const char *screenshot;
};

struct viewer {
    const struct config *config;
    GLFWwindow *window;
    struct link *link;
    struct view view;
    struct input input;
    struct label notice;
};

static volatile sig_atomic_t interrupted;

static void on_signal(int number) {
    (void)number;
    interrupted = 1;
}

static struct config read_config(int argc, char **argv) {
    struct config config = {0};
    double size[2] = {1280, 720};
    const struct option_spec options[] = {
        {"window", "WxH", "The window's size (1280x720)", .pair = size, .min = 16, .max = 8192,
         .whole = true},
        {"fullscreen", NULL, "Fill the primary monitor", .flag = &config.window.fullscreen},
        {"screenshot", "FILE.png", "Save one frame of live water, and exit", .text = &config.screenshot},
        {0},
    };
    struct words words = options_parse(&(struct program_spec){"pond-viewer", "[OPTION]... [URL]",
                                                              "Shows the pond at URL (" URL_DEFAULT
                                                              "), and sends touches back.",
                                                              options, .max_words = 1},
                                       argc, argv);
    struct error error;
    if (!url_parse(words.count ? words.word[0] : URL_DEFAULT, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    config.window.width = (int)size[0];
    config.window.height = (int)size[1];
    return config;
}

static void send_command(void *user, const char *json) {
    struct viewer *viewer = user;
    link_send(viewer->link, json);
}

static void on_news(void *user, enum link_event event, const uint8_t *data, size_t size, double time) {
    struct viewer *viewer = user;
    if (event == LINK_FRAME) {
        view_receive(&viewer->view, data, size, time);
    } else {
        view_set_connected(&viewer->view, event == LINK_OPENED);
    }
}

static void draw(struct viewer *viewer, bool waiting) {
    int width;
    int height;
    glfwGetFramebufferSize(viewer->window, &width, &height);
    if (width <= 0 || height <= 0) {
        return;
    }
    view_draw(&viewer->view, width, height);
    if (waiting) {
        char text[320];
        snprintf(text, sizeof text, "Waiting for the pond at %s", viewer->config->url.authority);
        label_draw(&viewer->notice, text, (const float[]){0.5F, 1}, width, height);
    }
}

static bool keeps_going(struct viewer *viewer) {
    return !interrupted && !glfwWindowShouldClose(viewer->window);
}

static bool take_screenshot(struct viewer *viewer, struct error *error) {
    for (double deadline = clock_now() + SCREENSHOT_PATIENCE;
         keeps_going(viewer) && clock_now() < deadline;) {
        glfwWaitEventsTimeout(IDLE_SECONDS);
        link_poll(viewer->link, on_news, viewer);
        view_update(&viewer->view, clock_now());
        if (view_is_live(&viewer->view)) {
            draw(viewer, false);
            return window_save(viewer->window, viewer->config->screenshot, error);
        }
    }
    return error_set(error, ERROR_UNAVAILABLE,
                     "no water came from %s, so there is no screenshot: is pond-server running there?",
                     viewer->config->url.authority);
}

// Where swapping does not wait for the screen, this keeps a fast GPU from spinning.
static void pace(double *last_frame) {
    const double shortest = 1.0 / 250;
    double early = *last_frame + shortest - clock_now();
    if (early > 0) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(early * 1e9)}, NULL);
    }
    *last_frame = clock_now();
}

static void show(struct viewer *viewer) {
    bool was_waiting = false;
    double last_live = clock_now();
    for (double last_frame = 0; keeps_going(viewer); pace(&last_frame)) {
        link_poll(viewer->link, on_news, viewer);
        double now = clock_now();
        last_live = view_is_live(&viewer->view) ? now : last_live;
        bool changed = view_update(&viewer->view, now);
        bool waiting = !view_is_live(&viewer->view) && now > last_live + NOTICE_DELAY;
        if (changed || viewer->input.redraw || waiting != was_waiting) {
            viewer->input.redraw = false;
            was_waiting = waiting;
            draw(viewer, waiting);
            glfwSwapBuffers(viewer->window);
        }
        if (changed || view_is_moving(&viewer->view)) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(IDLE_SECONDS);
        }
    }
}

static bool run(struct viewer *viewer, struct error *error) {
    viewer->view = (struct view){.send = send_command, .user = viewer};
    bool ok = view_init(&viewer->view, error) && label_init(&viewer->notice, error) &&
              (viewer->link = link_create(&viewer->config->url, glfwPostEmptyEvent, error));
    if (ok) {
        input_attach(&viewer->input, viewer->window, &viewer->view);
        if (viewer->config->screenshot) {
            ok = take_screenshot(viewer, error);
        } else {
            show(viewer);
        }
        link_destroy(viewer->link);
    }
    label_destroy(&viewer->notice);
    view_destroy(&viewer->view);
    return ok;
}

int main(int argc, char **argv) {
    struct config config = read_config(argc, argv);
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    struct error error;
    struct viewer viewer = {.config = &config};
    viewer.window = window_open(&config.window, &error);
    bool ok = viewer.window && run(&viewer, &error);
    if (viewer.window) {
        window_close(viewer.window);
    }
    if (!ok) {
        log_error("%s", error.message);
    }
    return !ok;
}
