#include "viewer/native/session.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "protocol/client/client.h"
#include "viewer/native/link.h"
#include "viewer/view/hearing.h"
#include "viewer/view/update.h"

#define NOTICE_DELAY 0.5 // shorter outages pass without a word
enum {
    NAME_HEIGHT = 96 // pixels
};

static void send_command(void *user, const char *json) {
    struct session *session = user;
    link_send(session->link, json);
}

static void take_reply(struct session *session, const cJSON *reply, double time) {
    struct error refusal;
    if (!client_check_reply(reply, &refusal) && view_refused(&session->view, refusal.message, time)) {
        if (strcmp(refusal.message, session->refusal.message) != 0) {
            log_info("the server refused a command: %s", refusal.message);
        }
        session->refusal = refusal;
        session->view.stale = true;
        picture_fetch_retry(&session->fetch, reply);
    }
    picture_fetch_receive(&session->fetch, &session->view, reply);
    struct pong pong = {.req = cJSON_GetNumberValue(json_member(reply, "req")),
                        .time = cJSON_GetNumberValue(json_member(reply, "time")),
                        .wall_step = cJSON_GetNumberValue(json_member(reply, "wall_step"))};
    view_pong(&session->view, pong, time);
    const cJSON *url = json_member(reply, "url");
    if (url) {
        struct error error;
        qr_destroy(&session->notices.qr);
        if (cJSON_IsString(url) && !qr_set(&session->notices.qr, url->valuestring, &error)) {
            log_info("%s", error.message);
        }
        session->notices.knows_url = session->view.stale = true;
    }
}

static void on_news(void *user, enum link_event event, const uint8_t *data, size_t size, double time) {
    struct session *session = user;
    if (event == LINK_FRAME) {
        view_receive(&session->view, data, size, time);
    } else if (event == LINK_REPLY) {
        cJSON *reply = cJSON_ParseWithLength((const char *)data, size);
        if (!session->take_reply || !session->take_reply(session->user, reply)) {
            take_reply(session, reply, time);
        }
        cJSON_Delete(reply);
    } else {
        session->connections += event == LINK_OPENED;
        picture_fetch_reset(&session->fetch);
        session->view.stale |= session->refusal.code != ERROR_NONE;
        session->refusal = (struct error){0};
        link_send(session->link, "{\"op\":\"status\"}");
        view_set_connected(&session->view, event == LINK_OPENED);
    }
}

bool session_update(struct session *session) {
    struct view *view = &session->view;
    link_poll(session->link, on_news, session);
    double now = clock_now();
    session->last_live = view_is_live(view) ? now : session->last_live;
    view_update(view, now);
    picture_fetch_update(&session->fetch, view);
    bool waiting = !view_is_live(view) && now > session->last_live + NOTICE_DELAY;
    view->stale |= waiting != session->waiting;
    session->waiting = waiting;
    return view->stale || view->moved;
}

bool session_is_complete(const struct session *session) {
    const struct view *view = &session->view;
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        if (view_wanted_picture(view, slot)) {
            return false;
        }
    }
    return view_is_live(view) && !view->subscriber.awaits_keyframe;
}

bool session_sound(struct session *session, struct audio *audio, double tick, double seconds,
                   struct error *error) {
    if (!audio_is_on(audio)) {
        return true;
    }
    struct moment_heard heard = hearing_take(&session->view, tick);
    for (int i = 0; i < heard.count; i++) {
        heard.cues[i].across = ((float)session->index + heard.cues[i].across) /
                               (float)max_int(session->config->screens.count, 1);
    }
    heard.lapping = session->index ? 0 : heard.lapping;
    return audio_play(audio, &heard, hearing_volume(&session->view, tick), seconds, error);
}

bool session_draw(struct session *session, const struct gl_target *destination, struct error *error) {
    struct buffer *message = &session->notices.message;
    message->size = 0;
    if (session->waiting && session->refusal.code) {
        buffer_printf(message, "%s", session->refusal.message);
    } else if (session->waiting) {
        buffer_printf(message, "Waiting for the pond at %s", session->config->url.authority);
    }
    return notices_draw(&session->notices, &session->view, destination, error);
}

static void start_view(struct session *session, const char *screen) {
    const struct config *config = session->config;
    cJSON *subscription = cJSON_Parse("{\"op\":\"subscribe\"}");
    if (config->name) {
        cJSON_AddStringToObject(subscription, "name", config->name);
    }
    if (screen) {
        cJSON_AddStringToObject(subscription, "screen", screen);
    }
    cJSON_AddBoolToObject(subscription, "overview", config->overview);
    json_flush(subscription, &session->subscription);
    view_init(&session->view, &(struct view_spec){.send = send_command,
                                                  .user = session,
                                                  .subscription = buffer_text(&session->subscription),
                                                  .screen = screen,
                                                  .quality = config->quality,
                                                  .is_real_time = !config->screenshot && !config->script,
                                                  .fixed_camera = config->camera});
    if (screen) {
        struct ink name = label_typeset(screen, NAME_HEIGHT);
        output_set_name(&session->view.renderer.output, name.pixels, name.width, name.height);
        free(name.pixels);
    }
}

bool session_open(struct session *session, const struct config *config, int index, void (*wake)(void),
                  struct error *error) {
    memset(session, 0, sizeof *session);
    session->config = config;
    session->index = index;
    session->notices.shows_qr = config->qr && index == 0;
    session->last_live = clock_now();
    start_view(session, config->screens.text[index]);
    session->link = link_create(&config->url, wake, error);
    return session->link != NULL;
}

void session_close(struct session *session) {
    if (session->link) {
        link_destroy(session->link);
    }
    picture_fetch_destroy(&session->fetch);
    buffer_destroy(&session->subscription);
    notices_destroy(&session->notices);
    view_destroy(&session->view);
}
