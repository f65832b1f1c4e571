// pond-viewer:
//
//   link -> view (play-out, decode, draw) -> window -> input -> view -> link
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/options.h"
#include "viewer/fetch.h"
#include "viewer/input.h"
#include "viewer/keys.h"
#include "viewer/label.h"
#include "viewer/link.h"
#include "viewer/qr.h"

#define SCREENSHOT_PATIENCE 30.0 // seconds to wait for a server
#define IDLE_SECONDS 0.25        // how soon a signal is noticed
#define NOTICE_DELAY 0.5         // shorter outages pass without a word

struct config {
    struct url url;
    struct window_spec window;
    const char *screenshot, *name;
    int quality, camera;
    bool qr;
};

struct viewer {
    const struct config *config;
    GLFWwindow *window;
    struct link *link;
    struct view view;
    struct input input;
    struct fetch fetch;
    struct label notice, help, advice;
    struct qr qr;
    bool knows_url;
    struct buffer subscription;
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
        {"camera", "KIND", "top or perspective; by default, as the scene says", .choice = &config.camera,
         .choices = (const char *const[]){"scene", "top", "perspective", NULL}},
        {"quality", "LEVEL", "lowest, low, medium, high or best; by default auto, which keeps the frame rate",
         .choice = &config.quality, .choices = quality_names},
        {"qr", NULL, "Show a QR code by which phones can join", .flag = &config.qr},
        {"name", "TEXT", "What the operator's page calls this viewer", .text = &config.name},
        {"screenshot", "FILE.png", "Save one frame of live water, and exit", .text = &config.screenshot},
        {0},
    };
    struct words words =
        options_parse(&(struct program_spec){"pond-viewer", "[OPTION]... [URL]",
                                             "Shows the pond at URL (" URL_DEFAULT
                                             "), and sends touches back. Press h for the keys.",
                                             options, .max_words = 1},
                      argc, argv);
    struct error error;
    if (!url_parse(words.count ? words.word[0] : URL_DEFAULT, &config.url, &error)) {
        options_fail("%s", error.message);
    }
    if (config.name && (!*config.name || strlen(config.name) > NAME_MAX_BYTES)) {
        options_fail("--name must be 1 to %d bytes", NAME_MAX_BYTES);
    }
    config.quality = config.screenshot && config.quality == QUALITY_AUTO ? QUALITY_HIGH : config.quality;
    config.window.width = (int)size[0];
    config.window.height = (int)size[1];
    return config;
}

static void send_command(void *user, const char *json) {
    struct viewer *viewer = user;
    link_send(viewer->link, json);
}

static void take_reply(struct viewer *viewer, const cJSON *reply, double time) {
    fetch_receive(&viewer->fetch, &viewer->view, reply);
    view_pong(&viewer->view, cJSON_GetNumberValue(json_member(reply, "req")),
              cJSON_GetNumberValue(json_member(reply, "time")), time);
    const cJSON *url = json_member(reply, "url");
    if (url) {
        struct error error;
        qr_destroy(&viewer->qr);
        if (cJSON_IsString(url) && !qr_set(&viewer->qr, url->valuestring, &error)) {
            log_info("%s", error.message);
        }
        viewer->knows_url = viewer->view.stale = true;
    }
}

static void on_news(void *user, enum link_event event, const uint8_t *data, size_t size, double time) {
    struct viewer *viewer = user;
    if (event == LINK_FRAME) {
        view_receive(&viewer->view, data, size, time);
    } else if (event == LINK_REPLY) {
        cJSON *reply = cJSON_ParseWithLength((const char *)data, size);
        take_reply(viewer, reply, time);
        cJSON_Delete(reply);
    } else {
        fetch_reset(&viewer->fetch);
        link_send(viewer->link, "{\"op\":\"status\"}");
        view_set_connected(&viewer->view, event == LINK_OPENED);
    }
}

// Returns whether the picture has changed.
static bool update(struct viewer *viewer) {
    input_poll(&viewer->input);
    link_poll(viewer->link, on_news, viewer);
    bool changed = view_update(&viewer->view, clock_now());
    fetch_update(&viewer->fetch, &viewer->view);
    return changed;
}

static bool draw(struct viewer *viewer, bool waiting, struct error *error) {
    int width;
    int height;
    glfwGetFramebufferSize(viewer->window, &width, &height);
    width = max_int(width, 1);
    height = max_int(height, 1);
    if (!view_draw(&viewer->view, width, height, error)) {
        return false;
    }
    char text[1024];
    if (waiting) {
        snprintf(text, sizeof text, "Waiting for the pond at %s", viewer->config->url.authority);
        label_draw(&viewer->notice, text, (const float[]){0.5F, 1}, width, height);
    }
    if (viewer->input.shows_qr && viewer->knows_url && !qr_draw(&viewer->qr, width, height)) {
        label_draw(&viewer->advice, "For a QR code, start the server\nwith --listen 0.0.0.0",
                   (const float[]){1, 1}, width, height);
    }
    if (viewer->input.shows_help) {
        snprintf(text, sizeof text, "%s\nj\tThe QR code for phones\nq, Esc\tQuit", keys_help);
        label_draw(&viewer->help, text, (const float[]){0, 0}, width, height);
    }
    return true;
}

static bool keeps_going(struct viewer *viewer) {
    return !interrupted && !glfwWindowShouldClose(viewer->window);
}

static bool take_screenshot(struct viewer *viewer, struct error *error) {
    for (double deadline = clock_now() + SCREENSHOT_PATIENCE;
         keeps_going(viewer) && clock_now() < deadline;) {
        glfwWaitEventsTimeout(IDLE_SECONDS);
        update(viewer);
        const struct view *view = &viewer->view;
        if (view_is_live(view) && !view_wanted_picture(view, PICTURE_FLOOR) &&
            !view_wanted_picture(view, PICTURE_SKY)) {
            return draw(viewer, false, error) &&
                   window_save(viewer->window, viewer->config->screenshot, error);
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

static bool show(struct viewer *viewer, struct error *error) {
    struct view *view = &viewer->view;
    const double refresh = window_refresh_period();
    bool was_waiting = false;
    double last_live = clock_now();
    while (keeps_going(viewer)) {
        double start = clock_now();
        last_live = view_is_live(view) ? start : last_live;
        bool changed = update(viewer);
        bool waiting = !view_is_live(view) && start > last_live + NOTICE_DELAY;
        if (changed || waiting != was_waiting) {
            was_waiting = waiting;
            if (!draw(viewer, waiting, error)) {
                return false;
            }
            glfwSwapBuffers(viewer->window);
            governor_count(&view->governor, clock_now() - start, refresh);
        }
        pace(start);
        if (changed || view_is_moving(view)) {
            glfwPollEvents();
        } else {
            glfwWaitEventsTimeout(IDLE_SECONDS);
        }
    }
    if (view->governor.frame_seconds > 0) {
        log_info("the last frames took %.1f ms each, at quality %s", 1000 * view->governor.frame_seconds,
                 quality_names[view_quality(view)]);
    }
    return true;
}

static bool run(struct viewer *viewer, struct error *error) {
    cJSON *subscription = cJSON_Parse(FRAME_SUBSCRIBE);
    if (viewer->config->name) {
        cJSON_AddStringToObject(subscription, "name", viewer->config->name);
    }
    json_flush(subscription, &viewer->subscription);
    viewer->view = (struct view){send_command, viewer, viewer->config->quality, viewer->config->camera,
                                 .subscription = buffer_text(&viewer->subscription)};
    viewer->input.shows_qr = viewer->config->qr;
    view_init(&viewer->view);
    bool ok = label_init(&viewer->notice, error) && label_init(&viewer->help, error) &&
              label_init(&viewer->advice, error) &&
              (viewer->link = link_create(&viewer->config->url, glfwPostEmptyEvent, error));
    if (ok) {
        input_attach(&viewer->input, viewer->window, &viewer->view);
        ok = (viewer->config->screenshot ? take_screenshot : show)(viewer, error);
        input_detach(&viewer->input);
        link_destroy(viewer->link);
    }
    fetch_reset(&viewer->fetch);
    qr_destroy(&viewer->qr);
    buffer_destroy(&viewer->subscription);
    label_destroy(&viewer->advice);
    label_destroy(&viewer->help);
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
