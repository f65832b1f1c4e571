// replay THREADS FILE...: carries out each file's commands on a paused pond with the `cpu` solver, as the
// server would, and writes the ripples' heights and then the bodies. It has no sockets, so it builds for
// other machines.
#include <stdio.h>
#include <stdlib.h>

#include "protocol/scene/scene_file.h"
#include "server/pond/requests.h"
#include "server/solver/cpu/cpu_solver.h"
#include "server/solver/workers.h"

static void discard(__attribute__((unused)) void *user, struct job *job) {
    job_destroy(job);
}

static bool play(struct pond *pond, struct sender *sender, const char *path) {
    struct job *job = job_create(JOB_COMMANDS, sender);
    if (scene_file_read(path, &job->batch, &job->error)) {
        while (!requests_work(pond, job, 0)) {
        }
    }
    bool ok = !job->error.code;
    if (!ok) {
        fprintf(stderr, "%s: %s\n", path, job->error.message);
    }
    job_destroy(job);
    return ok;
}

int main(int argc, char **argv) {
    static struct pond pond = {.publish = discard, .paused = true};
    static struct sender sender = {.lasting = true};
    struct bands *bands = workers_create(argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1);
    pond_init(&pond, cpu_solver_create(bands), bands);
    for (int i = 2; i < argc; i++) {
        if (!play(&pond, &sender, argv[i])) {
            return 1;
        }
    }
    struct truth ripples = water_read(&pond.water);
    for (int y = 0; y < pond.water.shape.rows; y++) {
        fwrite(ripples.now + y * ripples.stride, sizeof(float), pond.water.shape.columns, stdout);
    }
    for (const struct body *body = pond.life.bodies; body < pond.life.bodies + pond.life.count; body++) {
        fwrite((const double[]){body->at.x, body->at.y, body->angle}, sizeof(double), 3, stdout);
    }
    return 0;
}
