#include "server/routes.h"

#include "common/mem.h"
#include "protocol/schema.h"
#include "server/gate.h"
#include "server/http.h"
#include "server/metrics.h"
#include "server/pages.h"

static void get_metrics(struct peer *peer) {
    struct buffer body = {0};
    metrics_write(peer->all, &body);
    http_answer(peer, HTTP_STATUS_OK, "text/plain; version=0.0.4", &body);
}

// A browser asks this before it lets another site post JSON or a token.
static void answer_preflight(struct peer *peer) {
    buffer_printf(
        &peer->http.headers,
        "Access-Control-Allow-Headers: Authorization, Content-Type\r\nAccess-Control-Max-Age: 600\r\n");
    http_answer(peer, HTTP_STATUS_OK, "text/plain", &(struct buffer){0});
}

static void get_state(struct peer *peer) {
    peers_submit(peer->all, job_create(JOB_STATE, &peer->visitor));
}

static void get_heights(struct peer *peer) {
    const char *const *layers = fields_find(op_specs[OP_PROBE].fields, "layer")->choices;
    char chosen[16] = "ripple";
    http_query(peer->wsi, "layer", chosen, sizeof chosen);
    for (int kind = 0; layers[kind]; kind++) {
        if (strcmp(chosen, layers[kind]) == 0) {
            struct job *job = job_create(JOB_HEIGHTS, &peer->visitor);
            job->heights = kind;
            peers_submit(peer->all, job);
            return;
        }
    }
    http_refuse(peer,
                &(struct error){ERROR_OUT_OF_RANGE, "\"layer\" must be \"ripple\", \"swell\" or \"total\""});
}

static void get_health(struct peer *peer) {
    struct error error;
    if (!peer->all->backend->check_health(peer->all->backend, &error)) {
        http_refuse(peer, &error);
        return;
    }
    struct buffer body = {0};
    buffer_printf(&body, "{\"ok\":true}\n");
    http_answer(peer, HTTP_STATUS_OK, "application/json", &body);
}

static void get_schema(struct peer *peer) {
    struct buffer body = {0};
    json_flush(schema_create(), &body);
    http_answer(peer, HTTP_STATUS_OK, "application/json", &body);
}

static void get_websocket(struct peer *peer) {
    http_refuse(peer, &(struct error){ERROR_BAD_REQUEST, "/ws is a WebSocket: connect to it with ws://"});
}

static const struct route {
    const char *path;
    int method;
    void (*serve)(struct peer *peer);
    enum role role;
    bool large;
} routes[] = {
    {"/", LWSHUMETH_GET, pages_viewer, ROLE_NONE, false},
    {"/admin", LWSHUMETH_GET, pages_admin, ROLE_NONE, false},
    {"/api/schema.json", LWSHUMETH_GET, get_schema, ROLE_NONE, false},
    {"/api/examples", LWSHUMETH_GET, pages_examples, ROLE_NONE, false},
    {"/api/commands", LWSHUMETH_POST, http_take_commands, ROLE_NONE, false},
    {"/api/state", LWSHUMETH_GET, get_state, ROLE_VIEW, true},
    {"/api/heights.npy", LWSHUMETH_GET, get_heights, ROLE_VIEW, true},
    {"/healthz", LWSHUMETH_GET, get_health, ROLE_NONE, false},
    {"/metrics", LWSHUMETH_GET, get_metrics, ROLE_VIEW, false},
    {"/ws", LWSHUMETH_GET, get_websocket, ROLE_NONE, false},
};

static void serve(struct peer *peer, const struct route *route) {
    struct error error;
    if (gate_require(peer, route->role, route->path, &error) &&
        (!route->large || gate_afford_download(peer, &error))) {
        route->serve(peer);
    } else {
        http_refuse(peer, &error);
    }
}

void routes_dispatch(struct peer *peer, int method, const char *path) {
    struct error error;
    for (const struct route *route = routes; route < routes + COUNT_OF(routes); route++) {
        if (strcmp(route->path, path) != 0) {
            continue;
        }
        if (route->method == method && (method == LWSHUMETH_POST || !peer->http.reading)) {
            serve(peer, route);
            return;
        }
        if (method == LWSHUMETH_OPTIONS) {
            answer_preflight(peer);
            return;
        }
        buffer_printf(&peer->http.headers, "Allow: %s\r\n",
                      route->method == LWSHUMETH_POST ? "POST" : "GET, HEAD");
        error_format(&error, ERROR_WRONG_METHOD, "%s takes %s", path,
                     route->method == LWSHUMETH_POST ? "POST" : "GET, with no body");
        http_refuse(peer, &error);
        return;
    }
    if (method == LWSHUMETH_GET && pages_file(peer, path + (*path == '/'))) {
        return;
    }
    error_format(&error, ERROR_NOT_FOUND, "no such route; there are");
    for (int i = 0; i < COUNT_OF(routes); i++) {
        size_t used = strlen(error.message);
        snprintf(error.message + used, sizeof error.message - used, "%s %s", i ? "," : "", routes[i].path);
    }
    http_refuse(peer, &error);
}

void routes_answer(struct peer *peer, struct job *job) {
    http_answer(peer, error_http_status(job->error.code),
                job->kind == JOB_HEIGHTS ? "application/octet-stream" : "application/json", &job->result);
}
