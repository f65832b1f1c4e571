#include "viewer/native/live_video.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "viewer/native/offscreen.h"
#include "viewer/video/steady_writer.h"
#include "viewer/video/yuv.h"
#include "viewer/view/draw.h"

#define FIRST_WAIT 3.0     // seconds for the water, after which the video starts without
#define REOPEN_SECONDS 1.0 // between tries, while the GPU is away

struct live_video {
    const struct config *config;
    struct y4m y4m;
    struct steady_writer *writer;
    struct audio audio;
    double seconds; // its length, once it has ended
    bool is_open;   // the rest
    struct offscreen offscreen;
    struct yuv yuv;
    struct buffer planes;
};

static void close_drawing(struct live_video *video) {
    if (video->is_open) {
        yuv_destroy(&video->yuv);
        video->yuv = (struct yuv){0};
        offscreen_close(&video->offscreen);
        video->is_open = false;
    }
}

static bool open_drawing(struct live_video *video, struct error *error) {
    video->is_open = offscreen_open(&video->offscreen, video->config, error);
    if (!video->is_open) {
        offscreen_close(&video->offscreen);
    }
    return video->is_open;
}

static void wait_for_water(struct live_video *video) {
    offscreen_wait_for_water(&video->offscreen, FIRST_WAIT, video->y4m.spec.stopping, &(struct error){0});
}

static bool draw(struct live_video *video, struct error *error) {
    return offscreen_draw(&video->offscreen, error) &&
           yuv_convert(&video->yuv, &video->offscreen.picture, &video->planes, error);
}

static void sleep_until(double time) {
    double left = fmax(time - clock_now(), 0);
    nanosleep(&(struct timespec){(time_t)left, (long)(fmod(left, 1) * 1e9)}, NULL);
}

// Meanwhile the writer repeats the last picture.
static void try_to_reopen(struct live_video *video) {
    if (open_drawing(video, &(struct error){0})) {
        wait_for_water(video);
    } else {
        sleep_until(clock_now() + REOPEN_SECONDS);
    }
}

static bool draw_present_frame(struct live_video *video, struct error *error) {
    struct session *session = &video->offscreen.session;
    int64_t frame = steady_writer_present_frame(video->writer);
    double start = clock_now();
    bool changed = session_update(session);
    if (!session_sound(session, &video->audio, session->view.playout.tick,
                       steady_writer_place_of(video->writer, frame), error)) {
        return false;
    }
    if (changed) {
        if (!draw(video, error)) {
            return false;
        }
        steady_writer_show(video->writer, frame, &video->planes);
        view_count_frame(&session->view, clock_now() - start, 1 / video->y4m.fps);
    }
    sleep_until(steady_writer_time_of(video->writer, frame + 1));
    return true;
}

static bool keep_drawing(struct live_video *video, struct error *error) {
    while (!*video->y4m.spec.stopping && !steady_writer_is_done(video->writer)) {
        if (!video->is_open) {
            try_to_reopen(video);
        } else if (!draw_present_frame(video, error)) {
            if (!gl_is_lost()) {
                return false;
            }
            log_error("%s: starting it again", error->message);
            close_drawing(video);
        }
    }
    return true;
}

static bool write_video(struct live_video *video, atomic_bool *stopping, struct error *error) {
    wait_for_water(video);
    if (!draw(video, error)) {
        return false;
    }
    double frames = video->config->seconds ? y4m_frames_in(&video->y4m, video->config->seconds) : INFINITY;
    video->writer = steady_writer_start(&video->y4m, &video->planes, frames);
    bool drawn = keep_drawing(video, error);
    *stopping = true;
    return steady_writer_finish(video->writer, &video->seconds, error) && drawn;
}

bool live_video_run(const struct config *config, atomic_bool *stopping, struct error *error) {
    struct live_video *video = mem_alloc(1, sizeof *video);
    video->config = config;
    struct y4m_spec spec = {config->video, config->window.width, config->window.height, config->fps,
                            stopping};
    bool ok = y4m_open(&video->y4m, &spec, error) && open_drawing(video, error) &&
              audio_open(&video->audio, config->sound, config->sound_file, error) &&
              write_video(video, stopping, error);
    if (!ok && video->y4m.has_no_reader) { // which is how most pipelines end
        log_info("%s", error->message);
        ok = true;
    }
    ok = audio_close(&video->audio, video->seconds, error) && ok;
    y4m_close(&video->y4m);
    close_drawing(video);
    buffer_destroy(&video->planes);
    free(video);
    return ok;
}
