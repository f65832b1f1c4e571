#include "viewer/native/viewer_window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "protocol/client/client.h"
#include "viewer/native/link.h"
#include "viewer/view/keys.h"

#define NOTICE_DELAY 0.5 // shorter outages pass without a word
enum {
    NAME_HEIGHT = 96 // pixels
};

static void send_command(void *user, const char *json) {
    struct viewer_window *window = user;
    link_send(window->link, json);
}

static void take_reply(struct viewer_window *window, const cJSON *reply, double time) {
    struct error refusal;
    if (!client_check_reply(reply, &refusal) && view_refused(&window->view, refusal.message, time)) {
        if (strcmp(refusal.message, window->refusal.message) != 0) {
            log_info("the server refused a command: %s", refusal.message);
        }
        window->refusal = refusal;
        window->view.stale = true;
        picture_fetch_retry(&window->fetch, reply);
    }
    picture_fetch_receive(&window->fetch, &window->view, reply);
    view_pong(&window->view, cJSON_GetNumberValue(json_member(reply, "req")),
              cJSON_GetNumberValue(json_member(reply, "time")), time);
    const cJSON *url = json_member(reply, "url");
    if (url) {
        struct error error;
        qr_destroy(&window->qr);
        if (cJSON_IsString(url) && !qr_set(&window->qr, url->valuestring, &error)) {
            log_info("%s", error.message);
        }
        window->knows_url = window->view.stale = true;
    }
}

static void on_news(void *user, enum link_event event, const uint8_t *data, size_t size, double time) {
    struct viewer_window *window = user;
    if (event == LINK_FRAME) {
        view_receive(&window->view, data, size, time);
    } else if (event == LINK_REPLY) {
        cJSON *reply = cJSON_ParseWithLength((const char *)data, size);
        take_reply(window, reply, time);
        cJSON_Delete(reply);
    } else {
        picture_fetch_reset(&window->fetch);
        window->refusal = (struct error){0};
        link_send(window->link, "{\"op\":\"status\"}");
        view_set_connected(&window->view, event == LINK_OPENED);
    }
}

bool viewer_window_draw(struct viewer_window *window, struct error *error) {
    int width;
    int height;
    glfwGetFramebufferSize(window->glfw, &width, &height);
    width = max_int(width, 1);
    height = max_int(height, 1);
    if (!view_draw(&window->view, width, height, error)) {
        return false;
    }
    char text[1024];
    if (window->waiting) {
        snprintf(text, sizeof text, "Waiting for the pond at %s", window->config->url.authority);
        label_draw(&window->notice, window->refusal.code ? window->refusal.message : text,
                   (const float[]){0.5F, 1}, width, height);
    }
    if (window->input.shows_qr && window->knows_url && !qr_draw(&window->qr, width, height)) {
        label_draw(&window->advice, "For a QR code, start the server\nwith --listen 0.0.0.0",
                   (const float[]){1, 1}, width, height);
    }
    if (window->input.shows_help) {
        snprintf(text, sizeof text, "%s\nj\tThe QR code for phones\nq, Esc\tQuit", keys_help);
        label_draw(&window->help, text, (const float[]){0, 0}, width, height);
    }
    return true;
}

bool viewer_window_update(struct viewer_window *window) {
    struct view *view = &window->view;
    glfwMakeContextCurrent(window->glfw);
    input_poll(&window->input);
    link_poll(window->link, on_news, window);
    double now = clock_now();
    if (window->config->window.fullscreen) {
        fullscreen_update(&window->fullscreen, window->glfw, now);
    }
    window->last_live = view_is_live(view) ? now : window->last_live;
    view_update(view, now);
    picture_fetch_update(&window->fetch, view);
    bool waiting = !view_is_live(view) && now > window->last_live + NOTICE_DELAY;
    view->stale |= waiting != window->waiting;
    window->waiting = waiting;
    return (view->stale || view->moved) && !window->fullscreen.is_away;
}

static void start_view(struct viewer_window *window, const char *screen) {
    const struct config *config = window->config;
    cJSON *subscription = cJSON_Parse("{\"op\":\"subscribe\"}");
    if (config->name) {
        cJSON_AddStringToObject(subscription, "name", config->name);
    }
    if (screen) {
        cJSON_AddStringToObject(subscription, "screen", screen);
    }
    cJSON_AddBoolToObject(subscription, "overview", config->overview);
    json_flush(subscription, &window->subscription);
    view_init(&window->view, &(struct view_spec){.send = send_command,
                                                 .user = window,
                                                 .subscription = buffer_text(&window->subscription),
                                                 .screen = screen,
                                                 .quality = config->quality,
                                                 .fixed_camera = config->camera});
    if (screen) {
        struct ink name = label_typeset(screen, NAME_HEIGHT);
        output_set_name(&window->view.renderer.output, name.pixels, name.width, name.height);
        free(name.pixels);
    }
}

bool viewer_window_open(struct viewer_window *window, const struct config *config, int index,
                        struct error *error) {
    memset(window, 0, sizeof *window);
    window->config = config;
    window->glfw = window_open(&config->window, error);
    if (!window->glfw) {
        return false;
    }
    window->fullscreen = (struct fullscreen){.choice = config->monitors[index],
                                             .refresh = window_refresh_period(glfwGetPrimaryMonitor())};
    start_view(window, config->screens.text[index]);
    window->input = (struct input){.shows_qr = config->qr && index == 0, .kiosk = config->kiosk};
    input_attach(&window->input, window->glfw, &window->view);
    window->last_live = clock_now();
    return label_init(&window->notice, error) && label_init(&window->help, error) &&
           label_init(&window->advice, error) &&
           (window->link = link_create(&config->url, glfwPostEmptyEvent, error));
}

void viewer_window_close(struct viewer_window *window) {
    if (!window->glfw) {
        return;
    }
    glfwMakeContextCurrent(window->glfw);
    input_detach(&window->input);
    if (window->link) {
        link_destroy(window->link);
    }
    picture_fetch_reset(&window->fetch);
    fullscreen_destroy(&window->fullscreen);
    qr_destroy(&window->qr);
    buffer_destroy(&window->subscription);
    label_destroy(&window->advice);
    label_destroy(&window->help);
    label_destroy(&window->notice);
    view_destroy(&window->view);
    glfwDestroyWindow(window->glfw);
    window->glfw = NULL;
}
