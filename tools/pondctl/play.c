#include "tools/pondctl/play.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/file.h"
#include "common/log.h"
#include "protocol/client/player.h"
#include "protocol/scene/scene_file.h"
#include "tools/pondctl/check.h"
#include "tools/pondctl/json_splitter.h"
#include "tools/pondctl/session.h"

#define LONG_SCRIPT 3.0    // seconds; shorter ones show no progress
#define PROGRESS_LINES 5.0 // seconds apart, when it is not a terminal that shows them

struct play {
    struct session session;
    struct player player;
    const char *name;
    bool checked; // against the server's scene
    bool asking, said_paused;
    double next_progress, last_complaint;
    int missed;

    bool live; // more may come from the pipe
    bool polling;
    uv_poll_t poll;
    struct json_splitter splitter;
};

static void fail(struct play *play) {
    error_add_place(&play->session.error, "%s", play->name);
    session_end(&play->session);
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void go_on(struct play *play) {
    struct player *player = &play->player;
    struct buffer message = {0};
    if (play->asking) {
        return;
    }
    if (player->script.count) {
        player_write(player, &message);
    }
    if (message.size) {
        play->asking = client_send(play->session.client, (const char *)message.data, message.size);
    } else if (player_has_sent_all(player) && play->live) {
        uv_poll_start(&play->poll, UV_READABLE, on_readable);
    } else if (player_has_sent_all(player) && player->now >= player->start + player->last_due) {
        if (play->missed) {
            error_format(&play->session.error, ERROR_CONFLICT,
                         "%d timed commands were refused when their time came: the server's log says why",
                         play->missed);
        }
        session_end(&play->session);
    }
    buffer_destroy(&message);
}

// What has come so far becomes the script, until it is sent.
static bool read_pipe(struct play *play, struct error *error) {
    char piece[65536];
    ssize_t size = read(STDIN_FILENO, piece, sizeof piece);
    play->live = size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR));
    if (size > 0 && !json_splitter_add(&play->splitter, piece, size, error)) {
        return false;
    }
    struct batch *script = &play->player.script;
    struct timing timing = script->timing;
    batch_destroy(script);
    struct buffer text = {0};
    *script = (struct batch){.document.first_line = json_splitter_take(&play->splitter, !play->live, &text),
                             .folder = file_folder("-"),
                             .picture_use = PICTURE_TO_CHECK,
                             .timing = timing};
    play->player.sent = play->player.done = 0;
    bool ok = scene_file_parse(text.data, text.size, script, error) && player_check(&play->player, error);
    buffer_destroy(&text);
    return ok;
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    struct play *play = poll->data;
    uv_poll_stop(poll);
    if (read_pipe(play, &play->session.error)) {
        go_on(play);
    } else {
        fail(play);
    }
}

static bool check_against(struct play *play, const cJSON *state, struct error *error) {
    struct batch present = {.picture_use = PICTURE_TO_CHECK};
    struct scene scene;
    scene_init(&scene);
    // The scene may be withheld from this role, or be beyond this release. Then the server alone can judge.
    bool known = state && batch_add(&present, json_member(state, "commands"), SCENE_MAX_COMMANDS, error) &&
                 check_batch(&present, &scene, true, error);
    error->code = ERROR_NONE;
    bool ok = !known || check_batch(&play->player.script, &scene, true, error);
    batch_destroy(&present);
    return ok;
}

static void show_progress(struct play *play, const cJSON *reply) {
    const struct player *player = &play->player;
    double length = player_length(player);
    double played = (player->now - player->start) / TICK_RATE;
    bool terminal = isatty(STDERR_FILENO);
    if (cJSON_IsTrue(json_member(reply, "paused")) && !play->said_paused && played < length) {
        log_info("the pond is paused, so the script waits for it to resume or be stepped");
        play->said_paused = true;
    }
    if (!play->polling && length >= LONG_SCRIPT && (terminal || clock_now() >= play->next_progress)) {
        play->next_progress = clock_now() + (player->loop ? fmax(length, 60) : PROGRESS_LINES);
        played = player->loop ? fmod(played, length) : fmin(played, length);
        fprintf(stderr, "%.1f of %.1f s (%.0f%%)%s", played, length, 100 * played / length,
                terminal ? "  \r" : "\n");
    }
}

static void on_reply(struct session *session, const cJSON *reply) {
    struct play *play = (struct play *)session;
    play->asking = false;
    if (play->checked ? !client_check_reply(reply, &session->error)
                      : !check_against(play, json_member(reply, "scene"), &session->error)) {
        fail(play);
        return;
    }
    if (play->checked) {
        double late = player_take_reply(&play->player, reply);
        if (late > 0) {
            log_seldom(&play->last_complaint, clock_now(),
                       "a command reached the server %.0f ticks after its time", late);
        }
        play->missed += json_member(reply, "missed") ? json_member(reply, "missed")->valueint : 0;
        show_progress(play, reply);
    }
    if (json_member(reply, "heights")) {
        session_print(session, reply);
    }
    play->checked = true;
    go_on(play);
}

static void on_beat(struct session *session) {
    struct play *play = (struct play *)session;
    const struct player *player = &play->player;
    if (!play->asking && player->started &&
        (!player_has_sent_all(player) || player->now < player->start + player->last_due)) {
        play->asking = true;
        session_send(session, "{\"op\":\"status\"}");
    }
}

static void on_open(struct session *session) {
    struct play *play = (struct play *)session;
    if (play->live) {
        play->polling = play->checked = true;
        uv_poll_init(session->timer.loop, &play->poll, STDIN_FILENO);
        play->poll.data = play;
        go_on(play);
    } else {
        play->asking = true;
        session_send(session, "{\"op\":\"state\"}");
    }
}

static void on_end(struct session *session) {
    struct play *play = (struct play *)session;
    if (play->polling) {
        uv_close((uv_handle_t *)&play->poll, NULL);
        fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) & ~O_NONBLOCK); // the shell shares it
    }
}

bool play_run(const struct url *url, const struct play_spec *spec, struct error *error) {
    bool piped = strcmp(spec->path, "-") == 0;
    struct play play = {
        .session = {.on_open = on_open,
                    .on_reply = on_reply,
                    .on_beat = on_beat,
                    .on_interrupt = session_end,
                    .on_end = on_end},
        .player = {spec->speed, .script.picture_use = PICTURE_TO_CHECK, .loop = spec->loop,
                   .first_due = INFINITY},
        .name = piped ? "standard input" : spec->path,
        .live = piped && !spec->loop && uv_guess_handle(STDIN_FILENO) != UV_FILE,
    };
    bool ok = play.live || (scene_file_read(spec->path, &play.player.script, error) &&
                            (player_check(&play.player, error) || error_at(error, "%s", play.name)));
    if (ok) {
        ok = session_run(&play.session, url);
        *error = play.session.error;
    }
    batch_destroy(&play.player.script);
    json_splitter_destroy(&play.splitter);
    return ok;
}
