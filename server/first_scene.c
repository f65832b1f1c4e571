#include "server/first_scene.h"

#include "common/log.h"
#include "protocol/scene/scene_file.h"

// Takes the job over.
static bool prepare(struct ticker *ticker, struct job *job, const char *path, bool was_read,
                    struct error *error) {
    struct sender sender = {0};
    job->sender = &sender;
    if (was_read) {
        ticker_prepare(ticker, job);
        *error = job->error;
    }
    hand_destroy(&sender.hand);
    job_destroy(job);
    return was_read && (!error->code || error_at(error, "%s", path));
}

bool first_scene_load(struct ticker *ticker, const struct store *store, const struct config *config,
                      struct error *error) {
    struct job *job = job_create(JOB_COMMANDS, NULL);
    bool ok = !config->state || store_load(store, &job->batch, error);
    bool saved = ok && job->batch.count;
    bool has_wall = false;
    for (int i = 0; saved && i < job->batch.count; i++) {
        const struct command *command = &job->batch.entries[i].command;
        has_wall |= command->op == OP_SCREEN ||
                    (command->op == OP_WALL && command->as.wall.rows + command->as.wall.columns);
    }
    if (saved) {
        log_info("starting from the state in %s%s%s", config->state,
                 config->scene ? "; --scene is for the first start only" : "",
                 config->wall && has_wall ? "; it has a wall, which pondctl wall FILE replaces" : "");
    }
    ok = ok && (saved || !config->scene || scene_file_read(config->scene, &job->batch, error));
    scene_file_override(&job->batch, &config->shape);
    const char *path = saved ? config->state : config->scene;
    ok = prepare(ticker, job, path ? path : "the scene", ok, error);
    if (ok && config->wall && !has_wall) {
        job = job_create(JOB_COMMANDS, NULL);
        ok = prepare(ticker, job, config->wall, scene_file_read(config->wall, &job->batch, error), error);
    }
    return ok;
}
