#include "viewer/native/offscreen.h"

#include <string.h>

#include "common/clock.h"
#include "common/gl/egl.h"
#include "common/log.h"
#include "viewer/native/link.h"

#define LISTENING_SECONDS 0.1 // how soon a signal is noticed

static bool open_context(struct offscreen *offscreen, struct error *error) {
    offscreen->egl = egl_create((struct egl_needs){0}, error);
    if (offscreen->egl) {
        log_info("drawing on %s, %s", (const char *)glGetString(GL_RENDERER),
                 (const char *)glGetString(GL_VERSION));
        return true;
    }
    struct error unused; // EGL's is the one to mend
    if (window_start(&unused)) {
        offscreen->hidden = window_open(&(struct window_spec){1, 1, .fullscreen = true}, &unused);
    }
    return offscreen->hidden != NULL;
}

static bool make_picture(struct gl_target *picture, const struct window_spec *size, struct error *error) {
    struct gl_texture_spec spec = {size->width, size->height,     GL_RGBA8,
                                   GL_RGBA,     GL_UNSIGNED_BYTE, .smooth = true};
    return gl_target_init(picture, &spec, error) && gl_target_add_depth(picture, error);
}

bool offscreen_open(struct offscreen *offscreen, const struct config *config, struct error *error) {
    memset(offscreen, 0, sizeof *offscreen);
    return open_context(offscreen, error) && make_picture(&offscreen->picture, &config->window, error) &&
           session_open(&offscreen->session, config, 0, NULL, error);
}

void offscreen_listen(struct offscreen *offscreen) {
    link_wait(offscreen->session.link, LISTENING_SECONDS);
    session_update(&offscreen->session);
}

bool offscreen_wait_for_water(struct offscreen *offscreen, double seconds, const atomic_bool *stopping,
                              struct error *error) {
    const struct session *session = &offscreen->session;
    for (double deadline = clock_now() + seconds; !session_is_complete(session);
         offscreen_listen(offscreen)) {
        if (session->refusal.code) {
            *error = session->refusal;
            return false;
        }
        if (*stopping || clock_now() > deadline) {
            return error_set(error, ERROR_UNAVAILABLE, "no water came from %s: is pond-server running there?",
                             session->config->url.authority);
        }
    }
    return true;
}

bool offscreen_draw(struct offscreen *offscreen, struct error *error) {
    bool drawn = session_draw(&offscreen->session, &offscreen->picture, error);
    if (gl_is_lost()) {
        return error_set(error, ERROR_UNAVAILABLE, "the GPU was reset, or ran out of memory");
    }
    return drawn;
}

void offscreen_close(struct offscreen *offscreen) {
    if (offscreen->session.config) {
        session_close(&offscreen->session);
    }
    if (offscreen->picture.texture) {
        gl_target_destroy(&offscreen->picture);
    }
    if (offscreen->egl) {
        egl_destroy(offscreen->egl);
    }
    glfwTerminate();
}
