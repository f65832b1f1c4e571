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
    struct pane *pane = user;
    link_send(pane->link, json);
}

static void take_reply(struct pane *pane, const cJSON *reply, double time) {
    struct error refusal;
    if (!client_check_reply(reply, &refusal)) {
        if (strcmp(refusal.message, pane->refusal.message) != 0) {
            log_info("the server refused a command: %s", refusal.message);
        }
        pane->refusal = refusal;
        pane->view.stale = true;
        view_refused(&pane->view, time);
        fetch_retry(&pane->fetch, reply);
    }
    fetch_receive(&pane->fetch, &pane->view, reply);
    view_pong(&pane->view, cJSON_GetNumberValue(json_member(reply, "req")),
              cJSON_GetNumberValue(json_member(reply, "time")), time);
    const cJSON *url = json_member(reply, "url");
    if (url) {
        struct error error;
        qr_destroy(&pane->qr);
        if (cJSON_IsString(url) && !qr_set(&pane->qr, url->valuestring, &error)) {
            log_info("%s", error.message);
        }
        pane->knows_url = pane->view.stale = true;
    }
}

static void on_news(void *user, enum link_event event, const uint8_t *data, size_t size, double time) {
    struct pane *pane = user;
    if (event == LINK_FRAME) {
        view_receive(&pane->view, data, size, time);
    } else if (event == LINK_REPLY) {
        cJSON *reply = cJSON_ParseWithLength((const char *)data, size);
        take_reply(pane, reply, time);
        cJSON_Delete(reply);
    } else {
        fetch_reset(&pane->fetch);
        pane->refusal = (struct error){0};
        link_send(pane->link, "{\"op\":\"status\"}");
        view_set_connected(&pane->view, event == LINK_OPENED);
    }
}

bool pane_draw(struct pane *pane, struct error *error) {
    int width;
    int height;
    glfwGetFramebufferSize(pane->window, &width, &height);
    width = max_int(width, 1);
    height = max_int(height, 1);
    if (!view_draw(&pane->view, width, height, error)) {
        return false;
    }
    char text[1024];
    if (pane->waiting) {
        snprintf(text, sizeof text, "Waiting for the pond at %s", pane->config->url.authority);
        label_draw(&pane->notice, pane->refusal.code ? pane->refusal.message : text, (const float[]){0.5F, 1},
                   width, height);
    }
    if (pane->input.shows_qr && pane->knows_url && !qr_draw(&pane->qr, width, height)) {
        label_draw(&pane->advice, "For a QR code, start the server\nwith --listen 0.0.0.0",
                   (const float[]){1, 1}, width, height);
    }
    if (pane->input.shows_help) {
        snprintf(text, sizeof text, "%s\nj\tThe QR code for phones\nq, Esc\tQuit", keys_help);
        label_draw(&pane->help, text, (const float[]){0, 0}, width, height);
    }
    return true;
}

bool pane_update(struct pane *pane) {
    struct view *view = &pane->view;
    glfwMakeContextCurrent(pane->window);
    input_poll(&pane->input);
    link_poll(pane->link, on_news, pane);
    double now = clock_now();
    pane->last_live = view_is_live(view) ? now : pane->last_live;
    view_update(view, now);
    fetch_update(&pane->fetch, view);
    bool waiting = !view_is_live(view) && now > pane->last_live + NOTICE_DELAY;
    view->stale |= waiting != pane->waiting;
    pane->waiting = waiting;
    return view->stale || view->moved;
}

static void start_view(struct pane *pane, const char *screen) {
    const struct config *config = pane->config;
    cJSON *subscription = cJSON_Parse(FRAME_SUBSCRIBE);
    if (config->name) {
        cJSON_AddStringToObject(subscription, "name", config->name);
    }
    if (screen) {
        cJSON_AddStringToObject(subscription, "screen", screen);
    }
    cJSON_AddBoolToObject(subscription, "overview", config->overview);
    json_flush(subscription, &pane->subscription);
    view_init(&pane->view, &(struct view_spec){send_command, pane, buffer_text(&pane->subscription), screen,
                                               config->quality, config->camera});
    if (screen) {
        struct ink name = label_typeset(screen, NAME_HEIGHT);
        output_set_name(&pane->view.renderer.output, name.pixels, name.width, name.height);
        free(name.pixels);
    }
}

bool pane_open(struct pane *pane, const struct config *config, int index, struct error *error) {
    memset(pane, 0, sizeof *pane);
    pane->config = config;
    struct window_spec spec = config->window;
    spec.monitor = config->screens.count > 1 ? max_int(spec.monitor, 1) + index : spec.monitor;
    pane->window = window_open(&spec, error);
    if (!pane->window) {
        return false;
    }
    pane->refresh = window_refresh_period(pane->window);
    start_view(pane, config->screens.text[index]);
    pane->input = (struct input){.shows_qr = config->qr && index == 0, .kiosk = config->kiosk};
    input_attach(&pane->input, pane->window, &pane->view);
    pane->last_live = clock_now();
    return label_init(&pane->notice, error) && label_init(&pane->help, error) &&
           label_init(&pane->advice, error) &&
           (pane->link = link_create(&config->url, glfwPostEmptyEvent, error));
}

void pane_close(struct pane *pane) {
    if (!pane->window) {
        return;
    }
    glfwMakeContextCurrent(pane->window);
    input_detach(&pane->input);
    if (pane->link) {
        link_destroy(pane->link);
    }
    fetch_reset(&pane->fetch);
    qr_destroy(&pane->qr);
    buffer_destroy(&pane->subscription);
    label_destroy(&pane->advice);
    label_destroy(&pane->help);
    label_destroy(&pane->notice);
    view_destroy(&pane->view);
    glfwDestroyWindow(pane->window);
    pane->window = NULL;
}
