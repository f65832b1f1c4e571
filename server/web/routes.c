#include "server/web/routes.h"

#include <ctype.h>
#include <string.h>

#include "common/mem.h"
#include "protocol/commands/schema.h"
#include "server/http/handshake.h"
#include "server/peers/admission.h"
#include "server/peers/downloads.h"
#include "server/peers/incoming.h"
#include "server/peers/rate_limits.h"
#include "server/web/join_url.h"
#include "server/web/metrics.h"
#include "server/web/pages.h"

struct exchange {
    struct peer *peer;
    const struct http_request *request;
    struct http_response *response;
};

static void get_viewer(struct exchange call) {
    pages_answer_file("index.html", call.request, call.peer->all->access, call.response);
}

static void get_admin(struct exchange call) {
    pages_answer_file("admin.html", call.request, call.peer->all->access, call.response);
}

static void get_examples(struct exchange call) {
    pages_write_examples(&call.response->body);
    http_response_accept(call.response, "application/json");
}

static void get_schema(struct exchange call) {
    json_flush(schema_create(), &call.response->body);
    http_response_accept(call.response, "application/json");
}

static void get_metrics(struct exchange call) {
    metrics_write(call.peer->all, &call.response->body);
    http_response_accept(call.response, "text/plain; version=0.0.4");
}

// It holds only the token that the request itself has shown.
static void add_admin_page(struct exchange call, struct buffer *url) {
    buffer_printf(url, "%sadmin", url->data[url->size - 1] == '/' ? "" : "/");
    if (call.peer->has_token) {
        buffer_printf(url, "#token=");
        for (const char *c = http_request_header(call.request, HEADER_AUTHORIZATION) + strlen("Bearer "); *c;
             c++) {
            buffer_printf(url, isalnum((unsigned char)*c) ? "%c" : "%%%02X", (unsigned char)*c);
        }
    }
}

static void get_qr_code(struct exchange call) {
    struct buffer url = {0};
    char wish[2];
    buffer_printf(&url, "%s", call.peer->all->public_url);
    if (url.size && http_request_query(call.request, "admin", wish, sizeof wish)) {
        add_admin_page(call, &url);
    }
    struct error error;
    if (join_url_draw(buffer_text(&url), &call.response->body, &error)) {
        http_response_accept(call.response, "image/svg+xml");
    } else {
        http_response_refuse(call.response, &error);
    }
    buffer_destroy(&url);
}

static void post_commands(struct exchange call) {
    incoming_submit(call.peer, false);
}

static void get_state(struct exchange call) {
    downloads_submit(call.peer, job_create(JOB_STATE, &call.peer->sender));
}

static void get_heights(struct exchange call) {
    const char *const *layers = fields_find(op_specs[OP_PROBE].fields, "layer")->choices;
    char chosen[16] = "ripple";
    http_request_query(call.request, "layer", chosen, sizeof chosen);
    for (int kind = 0; layers[kind]; kind++) {
        if (strcmp(chosen, layers[kind]) == 0) {
            struct job *job = job_create(JOB_HEIGHTS, &call.peer->sender);
            job->heights = kind;
            job->batch.role = call.peer->role;
            downloads_submit(call.peer, job);
            return;
        }
    }
    http_response_refuse(
        call.response,
        &(struct error){ERROR_OUT_OF_RANGE, "\"layer\" must be \"ripple\", \"swell\" or \"total\""});
}

// A browser asks for this with OPTIONS before it lets another site post JSON or a token.
static void allow_headers(struct http_response *response) {
    buffer_printf(
        &response->headers,
        "Access-Control-Allow-Headers: Authorization, Content-Type\r\nAccess-Control-Max-Age: 600\r\n");
}

static void get_health(struct exchange call) {
    struct backend *backend = call.peer->all->backend;
    struct error error;
    if (call.request->method == HTTP_OPTIONS) {
        allow_headers(call.response);
    }
    if (backend->check_health(backend, &error)) {
        buffer_printf(&call.response->body, "{\"ok\":true}\n");
        http_response_accept(call.response, "application/json");
    } else {
        http_response_refuse(call.response, &error);
    }
}

static void get_websocket(struct exchange call) {
    http_response_refuse(call.response,
                         &(struct error){ERROR_BAD_REQUEST, "/ws is a WebSocket: connect to it with ws://"});
}

static const struct route {
    const char *path;
    int method;
    void (*serve)(struct exchange call);
    enum role role;
    bool large;
} routes[] = {
    {"/", HTTP_GET, get_viewer, .role = ROLE_NONE},
    {"/admin", HTTP_GET, get_admin, .role = ROLE_NONE},
    {"/api/schema.json", HTTP_GET, get_schema, .role = ROLE_NONE},
    {"/api/examples", HTTP_GET, get_examples, .role = ROLE_NONE},
    {"/api/commands", HTTP_POST, post_commands, .role = ROLE_NONE},
    {"/api/state", HTTP_GET, get_state, .role = ROLE_VIEW, .large = true},
    {"/api/heights.npy", HTTP_GET, get_heights, .role = ROLE_VIEW, .large = true},
    {"/api/qr.svg", HTTP_GET, get_qr_code, .role = ROLE_VIEW},
    {"/healthz", HTTP_GET, get_health, .role = ROLE_NONE},
    {"/metrics", HTTP_GET, get_metrics, .role = ROLE_VIEW},
    {"/ws", HTTP_GET, get_websocket, .role = ROLE_NONE},
};

// NULL for any other path, such as that of a page's file.
static const struct route *find_route(const struct http_request *request) {
    for (int i = 0; i < COUNT_OF(routes); i++) {
        if (strcmp(routes[i].path, (const char *)request->path.data) == 0) {
            return &routes[i];
        }
    }
    return NULL;
}

// The server leaves the body out of its answer to a HEAD, so routes need not know.
static int method_of(const struct http_request *request) {
    return request->method == HTTP_HEAD ? HTTP_GET : request->method;
}

// A browser can show no token when it fetches the operator's page or opens a WebSocket.
static bool may_be_operator(const struct peer *peer, const struct http_request *request) {
    if (handshake_is_wanted(request)) {
        char login[2];
        return (peer->has_token && peer->role == ROLE_CONTROL) ||
               http_request_query(request, "login", login, sizeof login);
    }
    const struct route *route = find_route(request);
    return peer->role == ROLE_CONTROL || !route || route->serve == get_admin || route->serve == get_schema ||
           route->serve == get_examples;
}

void routes_admit(struct peer *peer, const struct http_request *request, struct http_response *response) {
    struct backend *backend = peer->all->backend;
    bool upgrades = handshake_is_wanted(request);
    struct error error;
    bool ok = (!upgrades || handshake_check(request, response, &error)) &&
              admission_check_request(peer, request, upgrades || method_of(request) != HTTP_GET, response,
                                      &error) &&
              (may_be_operator(peer, request) || admission_check_room(peer, &error));
    if (ok && upgrades && !backend->ticker) { // an edge without an origin would have nothing to send
        ok = backend->check_health(backend, &error);
    }
    if (!ok) {
        http_response_refuse(response, &error);
    }
}

static void serve(const struct route *route, struct exchange call) {
    struct error error;
    if (admission_require(call.peer, route->role, route->path, &error) &&
        (!route->large || rate_limits_allow_download(call.peer, &error))) {
        route->serve(call);
    } else {
        http_response_refuse(call.response, &error);
    }
}

static void refuse_method(const struct route *route, struct http_response *response) {
    struct error error;
    bool posts = route->method == HTTP_POST;
    buffer_printf(&response->headers, "Allow: %s\r\n", posts ? "POST" : "GET, HEAD");
    error_format(&error, ERROR_WRONG_METHOD, "%s takes %s", route->path,
                 posts ? "POST" : "GET, with no body");
    http_response_refuse(response, &error);
}

static void refuse_path(struct http_response *response) {
    struct buffer paths = {0};
    for (int i = 0; i < COUNT_OF(routes); i++) {
        buffer_printf(&paths, "%s%s", i ? ", " : "", routes[i].path);
    }
    struct error error;
    error_format(&error, ERROR_NOT_FOUND, "no such route; there are %s", buffer_text(&paths));
    http_response_refuse(response, &error);
    buffer_destroy(&paths);
}

void routes_dispatch(struct peer *peer, const struct http_request *request, struct http_response *response) {
    const struct route *route = find_route(request);
    int method = method_of(request);
    if (!route) {
        const char *name = (const char *)request->path.data + strlen("/");
        if (method != HTTP_GET || !pages_answer_file(name, request, peer->all->access, response)) {
            refuse_path(response);
        }
    } else if ((method == route->method && (method == HTTP_POST || !request->has_body)) ||
               (method == HTTP_OPTIONS && route->serve == get_health)) { // which is how HAProxy asks
        serve(route, (struct exchange){peer, request, response});
    } else if (method == HTTP_OPTIONS) {
        allow_headers(response);
        http_response_accept(response, "text/plain");
    } else {
        refuse_method(route, response);
    }
}

bool routes_want_body(const struct http_request *request) {
    const struct route *route = find_route(request);
    return route && route->method == HTTP_POST && request->method == HTTP_POST;
}

void routes_answer(struct job *job, struct http_response *response) {
    bool is_heights = job->kind == JOB_HEIGHTS && !job->error.code;
    response->status = error_http_status(job->error.code);
    response->type = is_heights ? "application/octet-stream" : "application/json";
    response->body = job->result;
    response->opening = job->opening;
    job->result = (struct buffer){0};
    job->opening = (struct long_text){0};
}
