#include "viewer/native/film.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "protocol/client/client.h"
#include "protocol/client/player.h"
#include "protocol/scene/scene_file.h"
#include "viewer/native/link.h"
#include "viewer/native/offscreen.h"
#include "viewer/video/y4m.h"
#include "viewer/video/yuv.h"

#define REQ "film" // marks its own replies among the view's
#define PROGRESS_SECONDS 5.0

struct film {
    const struct config *config;
    const atomic_bool *stopping;
    struct player player;
    struct offscreen offscreen;
    struct y4m y4m;
    struct yuv yuv;
    struct audio audio;
    double seconds; // its length, once it has begun
    struct buffer planes;
    int connection; // the session's, at the start
    cJSON *reply;   // to the last message, once it has come
};

static bool read_script(struct film *film, struct error *error) {
    const char *path = film->config->script;
    struct batch *script = &film->player.script;
    if (!scene_file_read(path, script, error)) {
        return false;
    }
    for (int i = 0; i < script->count; i++) {
        enum op op = script->entries[i].command.op;
        if (op == OP_STEP || op == OP_PAUSE || op == OP_RESUME || op == OP_SUBSCRIBE) {
            error_format(error, ERROR_BAD_REQUEST,
                         "a film steps and watches the pond itself: leave this out");
            batch_blame(script, i, error);
            return error_at(error, "%s", path);
        }
    }
    if (!film->config->seconds && player_length(&film->player) == 0) {
        return error_set(
            error, ERROR_BAD_REQUEST,
            "%s takes no time: give --seconds, or end it with a line like {\"at\": 5, \"op\": \"wait\"}",
            path);
    }
    return true;
}

static bool take_reply(void *user, const cJSON *reply) {
    struct film *film = user;
    const char *req = cJSON_GetStringValue(json_member(reply, "req"));
    if (req && strcmp(req, REQ) == 0) {
        cJSON_Delete(film->reply);
        film->reply = cJSON_Duplicate(reply, true);
        return true;
    }
    return false;
}

// There is no limit to the wait, since the machine may be as slow as it likes.
static bool listen_on(struct film *film, struct error *error) {
    const struct session *session = &film->offscreen.session;
    offscreen_listen(&film->offscreen);
    if (*film->stopping) {
        return error_set(error, ERROR_UNAVAILABLE, "the film was stopped before its end");
    }
    if (session->connections != film->connection || !session->view.subscriber.connected) {
        return error_set(error, ERROR_UNAVAILABLE, "the server was lost before the film's end");
    }
    if (session->refusal.code) {
        *error = session->refusal;
        return false;
    }
    return true;
}

// The message must have REQ. Its frames come before its reply.
static bool ask(struct film *film, const char *message, struct error *error) {
    cJSON_Delete(film->reply);
    film->reply = NULL;
    link_send(film->offscreen.session.link, message);
    while (!film->reply) {
        if (!listen_on(film, error)) {
            return false;
        }
    }
    if (!client_check_reply(film->reply, error)) {
        return false;
    }
    if (json_member(film->reply, "missed")) {
        return error_set(error, ERROR_CONFLICT,
                         "a timed command was refused when its time came: the server's log says why");
    }
    return true;
}

static double tick_of_reply(const struct film *film) {
    return cJSON_GetNumberValue(json_member(film->reply, "tick"));
}

static bool meet_pond(struct film *film, struct error *error) {
    struct session *session = &film->offscreen.session;
    session->take_reply = take_reply;
    session->user = film;
    session->view.playout.is_stepped = true;
    if (!offscreen_wait_for_water(&film->offscreen, OFFSCREEN_PATIENCE, film->stopping, error)) {
        return false;
    }
    film->connection = session->connections;
    if (!ask(film, "{\"op\":\"status\",\"req\":\"" REQ "\"}", error)) {
        return false;
    }
    if (!cJSON_IsTrue(json_member(film->reply, "paused"))) {
        return error_set(
            error, ERROR_CONFLICT,
            "the pond at %s is running, and a film needs one to itself: start another pond-server "
            "with --paused",
            film->config->url.authority);
    }
    film->player.start = film->player.now = tick_of_reply(film);
    film->player.started = true;
    return true;
}

// As far ahead as the player will go.
static bool send_script(struct film *film, struct error *error) {
    struct player *player = &film->player;
    bool ok = true;
    for (bool has_more = true; ok && has_more && !player_has_sent_all(player);) {
        struct buffer message = {0};
        buffer_printf(&message, "{\"op\":\"wait\",\"req\":\"" REQ "\"}");
        int64_t sent = player->sent;
        player_write(player, &message);
        has_more = player->sent > sent;
        ok = !has_more || ask(film, buffer_text(&message), error);
        buffer_destroy(&message);
    }
    return ok || error_at(error, "%s", film->config->script);
}

// Up to the pond's present tick.
static bool write_sound(struct film *film, struct error *error) {
    double seconds = (film->player.now - film->player.start) / TICK_RATE;
    return session_sound(&film->offscreen.session, &film->audio, film->player.now,
                         fmin(seconds, film->seconds), error);
}

static bool step(struct film *film, struct error *error) {
    if (!ask(film, "{\"op\":\"step\",\"ticks\":1,\"req\":\"" REQ "\"}", error)) {
        return false;
    }
    if (tick_of_reply(film) != ++film->player.now) {
        return error_set(error, ERROR_CONFLICT,
                         "something else has moved the pond on, which spoils the film");
    }
    return write_sound(film, error);
}

// A `tick` with a fraction is a blend of two.
static bool move_to(struct film *film, double tick, struct error *error) {
    struct session *session = &film->offscreen.session;
    session->view.playout.stepped_tick = tick;
    bool ok = send_script(film, error);
    while (ok && film->player.now < tick) {
        ok = step(film, error) && send_script(film, error);
    }
    session_update(session);
    while (ok && !session_is_complete(session)) {
        ok = listen_on(film, error);
    }
    return ok;
}

static bool write_frames(struct film *film, struct error *error) {
    double seconds = film->config->seconds ? film->config->seconds : player_length(&film->player);
    double frames = y4m_frames_in(&film->y4m, seconds);
    double next_progress = clock_now() + PROGRESS_SECONDS;
    film->seconds = frames / film->y4m.fps;
    if (!write_sound(film, error)) {
        return false;
    }
    for (int64_t frame = 0; (double)frame < frames; frame++) {
        if (!move_to(film, film->player.start + (double)frame * TICK_RATE / film->y4m.fps, error) ||
            !offscreen_draw(&film->offscreen, error) ||
            !yuv_convert(&film->yuv, &film->offscreen.picture, &film->planes, error) ||
            !y4m_write(&film->y4m, &film->planes, error)) {
            return false;
        }
        if (clock_now() > next_progress) {
            log_info("frame %.0f of %.0f", (double)frame + 1, frames);
            next_progress = clock_now() + PROGRESS_SECONDS;
        }
    }
    return true;
}

// The file is opened only once the pond has taken the script, so that a mistake costs no earlier film.
static bool record(struct film *film, struct error *error) {
    const struct config *config = film->config;
    film->offscreen.session.view.playout.keeps_cues = config->sound_file != NULL;
    if (!meet_pond(film, error) || !send_script(film, error)) {
        return false;
    }
    struct y4m_spec spec = {config->video, config->window.width, config->window.height, config->fps,
                            film->stopping};
    bool ok = y4m_open(&film->y4m, &spec, error) &&
              audio_open(&film->audio, false, config->sound_file, error) && write_frames(film, error);
    ok = audio_close(&film->audio, ok ? film->seconds : 0, error) && ok;
    y4m_close(&film->y4m);
    yuv_destroy(&film->yuv);
    return ok;
}

bool film_render(const struct config *config, const atomic_bool *stopping, struct error *error) {
    struct film *film = mem_alloc(1, sizeof *film);
    film->config = config;
    film->stopping = stopping;
    film->player = (struct player){.speed = 1, .script.picture_use = PICTURE_TO_CHECK};
    bool ok = read_script(film, error);
    if (ok) {
        ok = offscreen_open(&film->offscreen, config, error) && record(film, error);
        offscreen_close(&film->offscreen);
    }
    cJSON_Delete(film->reply);
    buffer_destroy(&film->planes);
    batch_destroy(&film->player.script);
    free(film);
    return ok;
}
