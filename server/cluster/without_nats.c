// Takes the place of the rest of this folder in a build without NATS, where a cluster never opens.
#include "server/cluster/cluster.h"

bool cluster_open(struct cluster *cluster, uv_loop_t *loop, const struct cluster_spec *spec,
                  struct error *error) {
    (void)cluster;
    (void)loop;
    (void)spec;
    return error_set(
        error, ERROR_BAD_REQUEST,
        "this pond-server was built without NATS: leave --nats out, or build with -DMILLPOND_NATS=ON");
}

void cluster_publish(struct cluster *cluster, struct job *job) {
    (void)cluster;
    (void)job;
}

void cluster_stop(struct cluster *cluster) {
    (void)cluster;
}

void cluster_destroy(struct cluster *cluster) {
    (void)cluster;
}
