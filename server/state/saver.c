#include "server/state/saver.h"

#include <stdlib.h>
#include <uv.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "common/thread.h"

#define RETRY_NANOSECONDS 3000000000

struct saver {
    const struct store *store;
    saver_handler *on_done;
    void *user;
    uv_thread_t thread;
    double last_complaint;

    uv_mutex_t mutex; // guards the rest
    uv_cond_t wake;
    struct scene *next;
    unsigned revision;
    bool stopping;
};

static void discard(struct scene *scene) {
    if (scene) {
        scene_release(scene);
        free(scene);
    }
}

static bool save(struct saver *saver, const struct scene *scene, unsigned revision) {
    struct error error = {0};
    bool ok = store_save(saver->store, scene, &error);
    saver->on_done(saver->user, revision, &error);
    ok = ok && store_back_up(saver->store, scene, &error);
    if (!ok) {
        log_seldom(&saver->last_complaint, clock_now(), "error: %s; the last good state is kept",
                   error.message);
    }
    return ok;
}

static void thread_main(void *argument) {
    struct saver *saver = argument;
    struct scene *unsaved = NULL;
    uv_mutex_lock(&saver->mutex);
    for (bool last = false; !last;) {
        if (!saver->next && !saver->stopping) {
            uv_cond_timedwait(&saver->wake, &saver->mutex, RETRY_NANOSECONDS);
        }
        if (saver->next) {
            discard(unsaved);
            unsaved = saver->next;
            saver->next = NULL;
        }
        unsigned revision = saver->revision;
        last = saver->stopping;
        uv_mutex_unlock(&saver->mutex);
        if (unsaved && save(saver, unsaved, revision)) {
            discard(unsaved);
            unsaved = NULL;
        }
        uv_mutex_lock(&saver->mutex);
    }
    uv_mutex_unlock(&saver->mutex);
    discard(unsaved);
    store_tidy(saver->store);
}

struct saver *saver_create(const struct store *store, saver_handler *on_done, void *user) {
    struct saver *saver = mem_alloc(1, sizeof *saver);
    *saver = (struct saver){store, on_done, .user = user};
    uv_mutex_init(&saver->mutex);
    uv_cond_init(&saver->wake);
    thread_start(&saver->thread, thread_main, saver);
    return saver;
}

void saver_submit(struct saver *saver, const struct scene *scene, unsigned revision) {
    scene_retain(scene);
    uv_mutex_lock(&saver->mutex);
    discard(saver->next);
    saver->next = mem_copy(scene, sizeof *scene);
    saver->revision = revision;
    uv_cond_signal(&saver->wake);
    uv_mutex_unlock(&saver->mutex);
}

void saver_destroy(struct saver *saver) {
    uv_mutex_lock(&saver->mutex);
    saver->stopping = true;
    uv_cond_signal(&saver->wake);
    uv_mutex_unlock(&saver->mutex);
    uv_thread_join(&saver->thread);
    uv_cond_destroy(&saver->wake);
    uv_mutex_destroy(&saver->mutex);
    free(saver);
}
