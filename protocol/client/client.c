#include "protocol/client/client.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <stdlib.h>

#include "common/mem.h"
#include "protocol/client/sockets.h"
#include "protocol/formats/compression.h"

enum {
    RETRY_MS = 500,
    CONNECT_SECONDS = 5,
    UNSENT_BYTES = 65536, // that the kernel may hold, so that room for more means that a message is moving
};

// A server that vanishes without a word is found out by a ping that it does not answer. A long message
// holds pings up, so its progress counts as an answer.
static const lws_retry_bo_t liveness = {.secs_since_valid_ping = 5, .secs_since_valid_hangup = 15};

struct client {
    struct client_spec spec;
    struct sockets sockets;
    uv_timer_t timer;
    struct lws *wsi;
    bool connecting, open, stopping;
    bool logging_in;
    int address, address_count; // which of the host's addresses is being tried
    struct error refusal;       // of the token
    struct buffer queue[CLIENT_MAX_QUEUED];
    int first, queued;
    size_t sent; // of the first
    struct buffer incoming, inflated;
    struct compression compression;
};

static void on_timer(uv_timer_t *timer);

static void drop_first(struct client *client) {
    buffer_destroy(&client->queue[client->first]);
    client->first = (client->first + 1) % CLIENT_MAX_QUEUED;
    client->queued--;
    client->sent = 0;
}

// Each version of libwebsockets has its own words for it.
static bool blames_tls(const char *cause) {
    return strstr(cause, "cert") || strstr(cause, "X509") || strstr(cause, "SSL") || strstr(cause, "tls");
}

static void lose(struct client *client, const char *cause) {
    bool tls_failed = cause && !client->open && blames_tls(cause);
    if (client->connecting && !client->open && !client->refusal.code && !tls_failed &&
        client->address + 1 < client->address_count) {
        client->address++;
        client->connecting = false;
        uv_timer_start(&client->timer, on_timer, 0, 0);
        return;
    }
    struct error why;
    if (client->refusal.code) {
        why = client->refusal;
    } else if (tls_failed) {
        error_format(&why, ERROR_UNAVAILABLE,
                     "TLS with %s failed (%s): its certificate must be for that name, and trusted by the "
                     "system or --ca",
                     client->spec.url.authority, cause);
    } else if (client->open) {
        error_format(&why, ERROR_UNAVAILABLE, "lost the connection to %s", client->spec.url.authority);
    } else {
        error_format(&why, ERROR_UNAVAILABLE, "cannot reach a pond at %s (%s): is pond-server running there?",
                     client->spec.url.authority, cause ? cause : "no answer");
    }
    bool news = (client->open || client->connecting) && !client->stopping;
    client->open = client->connecting = client->logging_in = false;
    client->refusal.code = ERROR_NONE;
    client->wsi = NULL;
    client->incoming.size = 0;
    while (client->queued) {
        drop_first(client);
    }
    if (news) {
        client->address = 0;
    }
    if (news && client->spec.reconnect) {
        uv_timer_start(&client->timer, on_timer, RETRY_MS, 0);
    }
    if (news && client->spec.on_close) {
        client->spec.on_close(client->spec.user, &why);
    }
}

// libwebsockets does not give the body of a refused upgrade.
static void explain_status(struct client *client, unsigned status) {
    const struct url *url = &client->spec.url;
    if (status == HTTP_STATUS_FORBIDDEN) {
        error_format(&client->refusal, ERROR_FORBIDDEN,
                     "the server does not go by the name %s: use its IP address, or give it --allow-host",
                     url->host);
    } else if (status == HTTP_STATUS_SERVICE_UNAVAILABLE || (int)status == error_http_status(ERROR_BUSY)) {
        error_format(&client->refusal, ERROR_UNAVAILABLE,
                     "%s takes no connection now: it has too many, or is an edge with no origin",
                     url->authority);
    } else if (status == HTTP_STATUS_NOT_FOUND) {
        error_format(&client->refusal, ERROR_UNAVAILABLE, "%s answers, but has no pond at that path",
                     url->authority);
    }
}

static void log_in(struct client *client) {
    struct buffer text = {0};
    cJSON *login = cJSON_Parse("{\"op\":\"login\"}");
    cJSON_AddStringToObject(login, "token", client->spec.url.token);
    json_flush(login, &text);
    client->logging_in = client_send(client, (const char *)text.data, text.size);
    buffer_destroy(&text);
}

static void announce(struct client *client) {
    if (client->spec.on_open) {
        client->spec.on_open(client->spec.user);
    }
}

static void take_text(struct client *client, const cJSON *message) {
    if (client->logging_in) {
        client->logging_in = false;
        if (client_check_reply(message, &client->refusal)) {
            announce(client);
        }
    } else if (client->spec.on_text) {
        client->spec.on_text(client->spec.user, message);
    }
}

static void deliver(struct client *client, bool binary) {
    const struct buffer *message = &client->incoming;
    struct error error;
    if (binary && client->spec.on_frame) {
        // One that does not inflate goes on as it is, for the decoder to find damaged.
        if (compression_inflate(&client->compression, message->data, message->size, &client->inflated,
                                &error)) {
            message = &client->inflated;
        }
        client->spec.on_frame(client->spec.user, message->data, message->size);
    } else if (!binary) {
        cJSON *value = cJSON_ParseWithLength((const char *)message->data, message->size);
        take_text(client, value);
        cJSON_Delete(value);
    }
    client->incoming.size = 0;
}

static bool receive(struct client *client, const void *data, size_t size) {
    if (client->incoming.size + size > FRAME_HEADER_SIZE + FRAME_MAX_BODY) {
        return false;
    }
    buffer_append(&client->incoming, data, size);
    if (!lws_is_final_fragment(client->wsi)) {
        lws_validity_confirmed(client->wsi);
    } else {
        deliver(client, lws_frame_is_binary(client->wsi));
    }
    return !client->refusal.code;
}

static bool transmit(struct client *client) {
    if (client->sent) {
        lws_validity_confirmed(client->wsi);
    }
    while (client->queued && !lws_send_pipe_choked(client->wsi)) {
        const struct buffer *message = &client->queue[client->first];
        if (!sockets_write(client->wsi, LWS_WRITE_TEXT, message->data, message->size, &client->sent)) {
            return false;
        }
        if (client->sent == message->size) {
            drop_first(client);
        }
    }
    if (client->queued) {
        lws_callback_on_writable(client->wsi);
    }
    return true;
}

static int on_socket(struct lws *wsi, enum lws_callback_reasons reason, void *user, void *in, size_t size) {
    (void)user; // which for some of TLS's events is not ours
    struct client *client = wsi ? lws_get_opaque_user_data(wsi) : NULL;
    if (!client || client->stopping) {
        return 0;
    }
    switch (reason) {
    case LWS_CALLBACK_CLIENT_ESTABLISHED:
        client->wsi = wsi;
        client->open = true;
        setsockopt(lws_get_socket_fd(wsi), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
        if (*client->spec.url.token) {
            log_in(client);
        } else {
            announce(client);
        }
        return 0;
    case LWS_CALLBACK_CLIENT_RECEIVE:
        return receive(client, in, size) ? 0 : -1;
    case LWS_CALLBACK_CLIENT_WRITEABLE:
        return transmit(client) ? 0 : -1;
    case LWS_CALLBACK_WS_PEER_INITIATED_CLOSE:
        sockets_accept_close(in, size);
        return 0;
    case LWS_CALLBACK_CLIENT_CONNECTION_ERROR:
        explain_status(client, lws_http_client_http_response(wsi));
        lose(client, in);
        return 0;
    case LWS_CALLBACK_CLIENT_CLOSED:
    case LWS_CALLBACK_CLOSED_CLIENT_HTTP:
        lose(client, "it does not answer as a pond");
        return 0;
    default:
        return 0;
    }
}

static const struct lws_protocols protocols[] = {
    {.name = WEBSOCKET_PROTOCOL, .callback = on_socket, .rx_buffer_size = 65536},
    {0},
};

// Some versions of libwebsockets try only a name's first address, which for localhost is often ::1.
static bool find_address(struct client *client, char *text, size_t size) {
    struct addrinfo *found;
    client->address_count = 0;
    if (getaddrinfo(client->spec.url.host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found) !=
        0) {
        return false;
    }
    bool ok = false;
    for (const struct addrinfo *each = found; each; each = each->ai_next) {
        if (client->address_count++ == client->address) {
            ok = getnameinfo(each->ai_addr, each->ai_addrlen, text, size, NULL, 0, NI_NUMERICHOST) == 0;
        }
    }
    freeaddrinfo(found);
    return ok;
}

// Connecting and stopping both start here, outside any libwebsockets callback.
static void on_timer(uv_timer_t *timer) {
    struct client *client = timer->data;
    if (client->stopping) {
        uv_close((uv_handle_t *)timer, NULL);
        sockets_stop(&client->sockets);
        return;
    }
    const struct url *url = &client->spec.url;
    char path[sizeof url->path + sizeof "?login=1"];
    const char *promise = strchr(url->path, '?') ? "&login=1" : "?login=1";
    snprintf(path, sizeof path, "%s%s", url->path, *url->token || client->spec.is_operator ? promise : "");
    client->connecting = true;
    char address[128];
    if (!find_address(client, address, sizeof address)) {
        lose(client, "no such host is known");
    } else if (!lws_client_connect_via_info(&(struct lws_client_connect_info){
                   .context = client->sockets.context,
                   .address = address,
                   .port = url->port,
                   .path = path,
                   .host = url->authority,
                   .ssl_connection = url->tls ? LCCSCF_USE_SSL : 0,
                   .alpn = "http/1.1",
                   .local_protocol_name = protocols[0].name,
                   .retry_and_idle_policy = &liveness,
                   .opaque_user_data = client,
               })) {
        lose(client, NULL);
    }
}

struct client *client_create(uv_loop_t *loop, const struct client_spec *spec, struct error *error) {
    struct client *client = mem_alloc(1, sizeof *client);
    client->spec = *spec;
    struct lws_context_creation_info info = {
        .port = CONTEXT_PORT_NO_LISTEN,
        .protocols = protocols,
        .options = spec->url.tls ? LWS_SERVER_OPTION_DO_SSL_GLOBAL_INIT : 0,
        .timeout_secs = CONNECT_SECONDS,
        .fd_limit_per_thread = 16,
        .client_ssl_ca_filepath = spec->url.ca,
        .http_proxy_address = "", // or it would follow $http_proxy, even to loopback
    };
    if (!sockets_init(&client->sockets, loop, &info, error)) {
        free(client);
        return NULL;
    }
    uv_timer_init(loop, &client->timer);
    client->timer.data = client;
    uv_timer_start(&client->timer, on_timer, 0, 0);
    return client;
}

bool client_send(struct client *client, const char *text, size_t size) {
    if (!client->open || client->stopping || client->queued == CLIENT_MAX_QUEUED) {
        return false;
    }
    buffer_append(&client->queue[(client->first + client->queued++) % CLIENT_MAX_QUEUED], text, size);
    lws_callback_on_writable(client->wsi);
    return true;
}

void client_subscribe(struct client *client, int format) {
    char text[64];
    client_send(client, text, snprintf(text, sizeof text, "{\"op\":\"subscribe\",\"format\":%d}", format));
}

void client_stop(struct client *client) {
    if (!client->stopping) {
        client->stopping = true;
        uv_timer_start(&client->timer, on_timer, 0, 0);
    }
}

void client_destroy(struct client *client) {
    sockets_destroy(&client->sockets);
    while (client->queued) {
        drop_first(client);
    }
    buffer_destroy(&client->incoming);
    buffer_destroy(&client->inflated);
    compression_destroy(&client->compression);
    free(client);
}

bool client_check_reply(const cJSON *reply, struct error *error) {
    const char *message = cJSON_GetStringValue(json_member(json_member(reply, "error"), "message"));
    return cJSON_IsTrue(json_member(reply, "ok")) ||
           error_set(error, ERROR_BAD_REQUEST, "%s", message ? message : "the server's reply makes no sense");
}
