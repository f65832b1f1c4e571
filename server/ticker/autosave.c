#include "server/ticker/autosave.h"

#define SAVE_INTERVAL 1.0 // seconds, for the changes of timed commands

static void on_saved(void *user, unsigned revision, const struct error *error) {
    struct autosave *autosave = user;
    uv_mutex_lock(&autosave->mutex);
    autosave->saved_revision = revision;
    autosave->error = *error;
    uv_mutex_unlock(&autosave->mutex);
    job_queue_wake(autosave->queue);
}

void autosave_start(struct autosave *autosave, const struct store *store, struct job_queue *queue,
                    const struct pond *pond) {
    autosave->queue = queue;
    autosave->submitted_revision = pond->scene_revision;
    uv_mutex_init(&autosave->mutex);
    autosave->saver = saver_create(store, on_saved, autosave);
}

static void save_changes(struct autosave *autosave, const struct pond *pond, double now) {
    if (autosave->submitted_revision != pond->scene_revision) {
        autosave->submitted_revision = pond->scene_revision;
        autosave->next_save = now + SAVE_INTERVAL;
        saver_submit(autosave->saver, &pond->water.scene, pond->scene_revision);
    }
}

bool autosave_hold(struct autosave *autosave, struct job *job, const struct pond *pond, double now) {
    if (!autosave->saver || !job->changed_scene) {
        return false;
    }
    save_changes(autosave, pond, now);
    job->sender->is_waiting = true;
    job_list_add(&autosave->held, job);
    return true;
}

struct job *autosave_take(struct autosave *autosave) {
    struct job *job = autosave->held.first;
    if (!job) {
        return NULL;
    }
    uv_mutex_lock(&autosave->mutex);
    bool is_done = (int)(autosave->saved_revision - job->scene_revision) >= 0; // revisions wrap round
    if (is_done && autosave->error.code) {
        error_format(&job->error, ERROR_NOT_SAVED,
                     "the change is in effect, but would not survive a restart: %s", autosave->error.message);
    }
    uv_mutex_unlock(&autosave->mutex);
    if (!is_done) {
        return NULL;
    }
    job->sender->is_waiting = false;
    return job_list_take(&autosave->held, NULL);
}

void autosave_follow(struct autosave *autosave, const struct pond *pond, double now) {
    if (autosave->saver && now >= autosave->next_save) {
        save_changes(autosave, pond, now);
    }
}

enum saving autosave_report(struct autosave *autosave) {
    if (!autosave->saver) {
        return SAVING_OFF;
    }
    uv_mutex_lock(&autosave->mutex);
    bool has_failed = autosave->error.code != ERROR_NONE;
    uv_mutex_unlock(&autosave->mutex);
    return has_failed ? SAVING_FAILING : SAVING_OK;
}

void autosave_stop(struct autosave *autosave, const struct pond *pond) {
    if (autosave->saver) {
        save_changes(autosave, pond, 0);
        saver_destroy(autosave->saver);
        uv_mutex_destroy(&autosave->mutex);
        job_list_clear(&autosave->held);
    }
}
