#include "server/cluster/cluster.h"

#include "server/cluster/edge.h"
#include "server/cluster/origin.h"

bool cluster_open(struct cluster *cluster, uv_loop_t *loop, const struct cluster_spec *spec,
                  struct error *error) {
    if (!spec->is_edge) {
        return origin_create(&cluster->origin, loop, &spec->options, spec->peers, error);
    }
    struct edge_spec edge = {.options = spec->options,
                             .sent_bytes = &spec->peers->counters.nats_bytes,
                             .on_job = spec->on_job,
                             .on_loss = spec->on_loss,
                             .user = spec->user};
    bool ok = edge_create(&cluster->edge, loop, &edge, error);
    cluster->backend = edge_backend(cluster->edge);
    return ok;
}

void cluster_publish(struct cluster *cluster, struct job *job) {
    if (cluster->origin) {
        origin_publish(cluster->origin, job);
    }
}

void cluster_stop(struct cluster *cluster) {
    if (cluster->origin) {
        origin_stop(cluster->origin);
    }
    if (cluster->edge) {
        edge_stop(cluster->edge);
    }
}

void cluster_destroy(struct cluster *cluster) {
    if (cluster->origin) {
        origin_destroy(cluster->origin);
    }
    if (cluster->edge) {
        edge_destroy(cluster->edge);
    }
}
