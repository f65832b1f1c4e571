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
#include "tools/pondctl/session.h"

#define RECONNECT_SECONDS 1.0
#define STALL_SECONDS 1.5    // with no frame, after which everyone is lifted
#define PREVIEW_SECONDS 0.25 // between previews, and likewise while none is wanted
#define REPORT_SECONDS 0.5
#define TOUCH_RATE 1200.0 // a second, which is within what a visitor may send
enum {
    READ_BYTES = 1 << 18,
    WAIT_MS = 20,       // for input, before the connection has its turn
    MAX_UNANSWERED = 8, // messages, beyond which the input waits
};

struct camera {
    struct session session;
    struct camera_spec spec;
    uv_idle_t reading;
    struct y4m y4m;
    struct vision vision;
    double mask[4 * MAX_MASK_BOXES]; // as the server last told it
    int mask_boxes;
    bool has_new_mask;
    int unanswered;
    bool is_open, has_connected, has_learnt, has_ended;
    bool wants_previews, takes_previews; // the server does; an older one has no such command
    double starved;                      // seconds of waiting for the next frame
    double unsent;                       // seconds of frames since the last that was sent
    struct error failure;                // of the input
    double last_report, last_complaint;
};

static void send_text(struct camera *camera, struct buffer *text) {
    if (camera->is_open && text->size) {
        session_send(&camera->session, buffer_text(text));
        camera->unanswered++;
    }
    buffer_destroy(text);
}

static void write_touch(const struct camera *camera, struct command touch, struct buffer *text) {
    snprintf(touch.as.touch.tracker, sizeof touch.as.touch.tracker, "%s", camera->spec.name);
    command_give(&touch, "tracker");
    json_flush(command_to_json(&touch), text);
}

static struct command move_of(const struct camera *camera, const struct person *person) {
    const struct vision *vision = &camera->vision;
    struct vec at = vision_in_picture(vision, &camera->y4m.frame, people_place(person, &vision->build));
    struct command move = command_move(person->id, at.x, at.y);
    move.as.touch.area = clamp(person->area / cells_count(&vision->cells), 0, 1);
    move.as.touch.glide = true;
    command_give(&move, "area");
    command_give(&move, "glide");
    return move;
}

static void send_people(struct camera *camera) {
    const struct people *people = &camera->vision.people;
    struct buffer text = {0};
    for (int i = 0; i < people->gone_count; i++) {
        write_touch(camera, command_lift(people->gone[i]), &text);
    }
    camera->unsent += camera->vision.cells.seconds;
    if (camera->unsent * TOUCH_RATE >= people->count) {
        camera->unsent = 0;
        for (int i = 0; i < people->count; i++) {
            if (people->all[i].is_sure && people->all[i].unseen == 0) {
                write_touch(camera, move_of(camera, &people->all[i]), &text);
            }
        }
    }
    send_text(camera, &text);
}

// They land again with their next move, should frames come back.
static void lift_everyone(struct camera *camera) {
    const struct people *people = &camera->vision.people;
    struct buffer text = {0};
    for (int i = 0; i < people->count; i++) {
        write_touch(camera, command_lift(people->all[i].id), &text);
    }
    send_text(camera, &text);
}

// Has the server list the camera, and tell its mask. The picture goes only while an operator is looking.
static void report(struct camera *camera) {
    double wait = camera->wants_previews ? PREVIEW_SECONDS : REPORT_SECONDS;
    if (!camera->takes_previews || clock_now() < camera->last_report + wait) {
        return;
    }
    camera->last_report = clock_now();
    struct command command = command_make(OP_PREVIEW);
    struct preview *preview = &command.as.preview;
    struct buffer bytes = {0};
    snprintf(preview->tracker, sizeof preview->tracker, "%s", camera->spec.name);
    command_give(&command, "tracker");
    if (camera->wants_previews && camera->y4m.frame.samples && camera->starved < STALL_SECONDS) {
        vision_write_preview(&camera->vision, &bytes);
        preview->width = camera->vision.cells.columns;
        preview->pixels = blob_create(bytes.data, bytes.size);
        command_give(&command, "width");
        command_give(&command, "pixels");
        bytes.size = 0;
    }
    json_flush(command_to_json(&command), &bytes);
    send_text(camera, &bytes);
    blob_release(preview->pixels);
}

static void follow_report(struct camera *camera, const cJSON *answer) {
    camera->wants_previews = cJSON_IsTrue(json_member(answer, "wanted"));
    const cJSON *mask = json_member(answer, "mask");
    int points = min_int(cJSON_GetArraySize(mask), 2 * MAX_MASK_BOXES);
    for (int i = 0; i < 2 * points; i++) {
        camera->mask[i] = cJSON_GetNumberValue(cJSON_GetArrayItem(cJSON_GetArrayItem(mask, i / 2), i % 2));
    }
    camera->mask_boxes = points / 2;
    camera->has_new_mask = true;
}

static void take_frame(struct camera *camera) {
    if (camera->starved >= STALL_SECONDS && camera->has_learnt) {
        log_info("frames are coming again");
    }
    camera->starved = 0;
    if (!vision_take(&camera->vision, &camera->y4m.frame)) {
        return;
    }
    if (camera->has_new_mask) {
        camera->has_new_mask = false;
        vision_mask(&camera->vision, &camera->y4m.frame, camera->mask, camera->mask_boxes);
    }
    if (!camera->has_learnt) {
        log_info("the room is learnt: people may walk on");
        camera->has_learnt = true;
    }
    send_people(camera);
}

// Only the time spent waiting counts, so that a slow server is not taken for a dead camera.
static void go_without(struct camera *camera, double seconds) {
    bool was_stalled = camera->starved >= STALL_SECONDS;
    camera->starved += seconds;
    if (!was_stalled && camera->starved >= STALL_SECONDS && camera->has_learnt) {
        log_info("no frame has come for %g s: lifting everyone", STALL_SECONDS);
        lift_everyone(camera);
    }
    if (camera->spec.patience > 0 && camera->starved >= camera->spec.patience) {
        camera->has_ended = true;
        error_format(
            &camera->failure, ERROR_UNAVAILABLE,
            "no frame has come for %g s: see that the camera and ffmpeg are running, or raise --patience",
            camera->spec.patience);
    }
}

static bool wait_for_input(struct camera *camera) {
    bool has_input = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, WAIT_MS) > 0;
    if (!has_input) {
        go_without(camera, WAIT_MS / 1000.0);
    }
    return has_input;
}

// Takes a frame if it has one, or else waits a moment for more of it.
static void advance(struct camera *camera) {
    enum y4m_result result = y4m_next(&camera->y4m, &camera->failure);
    camera->has_ended = result == Y4M_FAILED;
    if (result == Y4M_FRAME) {
        take_frame(camera);
    }
    if (result != Y4M_NEEDS_MORE || !wait_for_input(camera)) {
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
        report(camera);
        advance(camera);
    }
}

static void on_open(struct session *session) {
    struct camera *camera = (struct camera *)session;
    log_info(camera->has_connected ? "connected again" : "connected");
    camera->is_open = camera->has_connected = camera->takes_previews = true;
    camera->unanswered = 0;
    uv_idle_init(session->timer.loop, &camera->reading);
    camera->reading.data = camera;
    uv_idle_start(&camera->reading, on_idle);
}

static void on_reply(struct session *session, const cJSON *reply) {
    struct camera *camera = (struct camera *)session;
    struct error refusal;
    const char *code = cJSON_GetStringValue(json_member(json_member(reply, "error"), "code"));
    if (client_check_reply(reply, &refusal)) {
        if (json_member(reply, "preview")) {
            follow_report(camera, json_member(reply, "preview"));
        }
    } else if (code && strcmp(code, "unknown_op") == 0) {
        camera->takes_previews = false;
    } else {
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
    vision_init(&camera->vision, &spec->vision);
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
    buffer_destroy(&camera->y4m.input);
    free(camera);
    return !error->code;
}
