#include "tools/pondctl/camera.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/maths.h"
#include "common/mem.h"
#include "protocol/commands/batch.h"
#include "tools/camera/people.h"
#include "tools/pondctl/session.h"

#define RECONNECT_SECONDS 1.0
enum {
    READ_BYTES = 1 << 18,
    WAIT_MS = 20,       // for input, before the connection has its turn
    MAX_UNANSWERED = 8, // frames, beyond which the input waits
};

struct camera {
    struct session session;
    struct camera_spec spec;
    uv_idle_t reading;
    struct y4m y4m;
    struct background background;
    struct blobs blobs;
    struct people people;
    int unanswered;
    bool is_open, has_connected, has_learnt, has_ended;
    struct error failure; // of the input
    double last_complaint;
};

static cJSON *describe(const struct camera *camera, const struct person *person) {
    const struct y4m_frame *frame = &camera->y4m.frame;
    double side = camera->background.cell_side;
    struct command command = command_lift(person->id);
    struct touch *touch = &command.as.touch;
    touch->phase = TOUCH_MOVE;
    touch->x = clamp((person->x + 0.5) * side / frame->width, 0, 1);
    touch->y = clamp((person->y + 0.5) * side / frame->height, 0, 1);
    touch->area = clamp(person->area * side * side / frame->width / frame->height, 0, 1);
    touch->glide = true;
    for (const char *const *key = (const char *const[]){"x", "y", "area", "glide", "tracker", NULL}; *key;
         key++) {
        command_give(&command, *key);
    }
    snprintf(touch->tracker, sizeof touch->tracker, "%s", camera->spec.name);
    return command_to_json(&command);
}

static void send_people(struct camera *camera) {
    const struct people *people = &camera->people;
    struct buffer text = {0};
    for (int i = 0; i < people->gone_count; i++) {
        struct command lift = command_lift(people->gone[i]);
        cJSON *json = command_to_json(&lift);
        cJSON_AddStringToObject(json, "tracker", camera->spec.name);
        json_flush(json, &text);
    }
    for (int i = 0; i < people->count; i++) {
        if (people->all[i].is_sure && people->all[i].unseen == 0) {
            json_flush(describe(camera, &people->all[i]), &text);
        }
    }
    if (text.size) {
        session_send(&camera->session, buffer_text(&text));
        camera->unanswered++;
    }
    buffer_destroy(&text);
}

static void take_frame(struct camera *camera) {
    struct background *background = &camera->background;
    if (!background_take(background, &camera->y4m.frame)) {
        return;
    }
    if (!camera->has_learnt) {
        log_info("the empty floor is learnt: people may walk on");
        camera->has_learnt = true;
    }
    int least = max_int((int)(camera->spec.least_area * background->columns * background->rows), 1);
    blobs_find(&camera->blobs, background->mask, background->columns, background->rows, least);
    people_follow(&camera->people, &camera->blobs, 1 / camera->y4m.frame.rate);
    if (camera->is_open) {
        send_people(camera);
    }
}

// Takes a frame if it has one, or else waits a moment for more of it.
static void advance(struct camera *camera) {
    enum y4m_result result = y4m_next(&camera->y4m, &camera->failure);
    camera->has_ended = result == Y4M_FAILED;
    if (result == Y4M_FRAME) {
        take_frame(camera);
    }
    if (result != Y4M_NEEDS_MORE ||
        poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, WAIT_MS) <= 0) {
        return;
    }
    struct buffer *input = &camera->y4m.input;
    ssize_t size = read(STDIN_FILENO, buffer_extend(input, READ_BYTES), READ_BYTES);
    input->size -= READ_BYTES - (size > 0 ? size : 0);
    camera->has_ended = size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN);
    if (camera->has_ended && !camera->y4m.frame_bytes) {
        error_format(&camera->failure, ERROR_BAD_REQUEST,
                     "no frames came: pipe in those of ffmpeg -f yuv4mpegpipe");
    }
}

static void on_idle(uv_idle_t *idle) {
    struct camera *camera = idle->data;
    if (camera->has_ended && !camera->unanswered) {
        session_end(&camera->session);
    } else if (camera->has_ended || camera->unanswered >= MAX_UNANSWERED) {
        uv_idle_stop(idle);
    } else {
        advance(camera);
    }
}

static void on_open(struct session *session) {
    struct camera *camera = (struct camera *)session;
    log_info(camera->has_connected ? "connected again" : "connected");
    camera->is_open = camera->has_connected = true;
    camera->unanswered = 0;
    uv_idle_init(session->timer.loop, &camera->reading);
    camera->reading.data = camera;
    uv_idle_start(&camera->reading, on_idle);
}

static void on_reply(struct session *session, const cJSON *reply) {
    struct camera *camera = (struct camera *)session;
    struct error refusal;
    if (!client_check_reply(reply, &refusal)) {
        log_seldom(&camera->last_complaint, clock_now(), "the server refused a frame: %s", refusal.message);
    }
    camera->unanswered--;
    if (camera->is_open) {
        uv_idle_start(&camera->reading, on_idle);
    }
}

static void on_end(struct session *session) {
    struct camera *camera = (struct camera *)session;
    if (camera->is_open) {
        uv_close((uv_handle_t *)&camera->reading, NULL);
        if (session->error.code) {
            log_info("%s: trying again", session->error.message);
        }
    }
    camera->is_open = false;
}

bool camera_run(const struct url *url, const struct camera_spec *spec, struct error *error) {
    if (isatty(STDIN_FILENO)) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "camera reads frames from a pipe, as in: ffmpeg -i /dev/video0 -pix_fmt gray -f "
                         "yuv4mpegpipe - | pondctl camera");
    }
    struct camera *camera = mem_alloc(1, sizeof *camera);
    camera->spec = *spec;
    camera->background.spec = spec->background;
    while (!camera->has_ended) {
        camera->session = (struct session){.on_open = on_open, .on_reply = on_reply, .on_end = on_end};
        if (!session_run(&camera->session, url) && !camera->has_connected) {
            camera->failure = camera->session.error;
            break;
        }
        for (double until = clock_now() + RECONNECT_SECONDS; !camera->has_ended && clock_now() < until;) {
            advance(camera);
        }
    }
    *error = camera->failure;
    background_destroy(&camera->background);
    buffer_destroy(&camera->y4m.input);
    free(camera);
    return !error->code;
}
