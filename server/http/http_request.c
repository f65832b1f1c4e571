#include "server/http/http_request.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/client/url.h"

static const char *const header_names[HEADER_COUNT] = {
    [HEADER_ACCEPT_ENCODING] = "Accept-Encoding",
    [HEADER_AUTHORIZATION] = "Authorization",
    [HEADER_CONNECTION] = "Connection",
    [HEADER_EXPECT] = "Expect",
    [HEADER_FORWARDED_FOR] = "X-Forwarded-For",
    [HEADER_HOST] = "Host",
    [HEADER_ORIGIN] = "Origin",
    [HEADER_UPGRADE] = "Upgrade",
    [HEADER_WEBSOCKET_KEY] = "Sec-WebSocket-Key",
    [HEADER_WEBSOCKET_PROTOCOL] = "Sec-WebSocket-Protocol",
    [HEADER_WEBSOCKET_VERSION] = "Sec-WebSocket-Version",
};

// For a buffer that buffer_text has ended.
static const char *text_of(const struct buffer *buffer) {
    return buffer->data ? (const char *)buffer->data : "";
}

static void keep_header(struct http_request *request) {
    const char *name = buffer_text(&request->name);
    struct buffer *value = &request->value;
    // The parser lets "Content-Length : 5" pass, which a proxy before us may read differently.
    request->has_bad_name |= strchr(name, ' ') != NULL;
    while (value->size && (value->data[value->size - 1] == ' ' || value->data[value->size - 1] == '\t')) {
        value->size--;
    }
    for (int header = 0; header < HEADER_COUNT && !request->in_body; header++) { // trailers count for nothing
        struct buffer *kept = &request->headers[header];
        if (strcasecmp(name, header_names[header]) == 0) {
            buffer_printf(kept, "%s%s", kept->size ? ", " : "", buffer_text(value));
            buffer_text(kept);
            request->host_count += header == HEADER_HOST;
        }
    }
    request->name.size = value->size = 0;
    request->in_value = false;
}

static int on_target(parser_state *parser, const char *data, size_t size) {
    struct http_request *request = parser->data;
    buffer_append(&request->target, data, size);
    return 0;
}

static int on_name(parser_state *parser, const char *data, size_t size) {
    struct http_request *request = parser->data;
    if (request->in_value) {
        keep_header(request);
    }
    buffer_append(&request->name, data, size);
    return 0;
}

static int on_value(parser_state *parser, const char *data, size_t size) {
    struct http_request *request = parser->data;
    request->in_value = true;
    buffer_append(&request->value, data, size);
    return 0;
}

static int pause_at(parser_state *parser, enum http_progress progress) {
    struct http_request *request = parser->data;
    request->progress = progress;
    return parser_pause(parser);
}

static int on_head_done(parser_state *parser) {
    struct http_request *request = parser->data;
    request->parser.is_after_head = true;
    return pause_at(parser, HTTP_HEAD_DONE);
}

static int on_request_done(parser_state *parser) {
    return pause_at(parser, HTTP_REQUEST_DONE);
}

static int on_body_piece(parser_state *parser, const char *data, size_t size) {
    struct http_request *request = parser->data;
    request->on_body(request->user, data, size);
    return 0;
}

void http_request_init(struct http_request *request, void (*on_body)(void *, const void *, size_t),
                       void *user) {
    static const parser_callbacks callbacks = {
        .on_url = on_target,
        .on_header_field = on_name,
        .on_header_value = on_value,
        .on_headers_complete = on_head_done,
        .on_body = on_body_piece,
        .on_message_complete = on_request_done,
    };
    *request = (struct http_request){.on_body = on_body, .user = user};
    parser_init(&request->parser, &callbacks, request);
}

static void set_path(struct buffer *path, const char *encoded, size_t size) {
    struct buffer decoded = {0};
    url_decode(encoded, size, &decoded);
    char *rest = buffer_text(&decoded);
    for (const char *part; (part = strtok_r(rest, "/", &rest));) {
        if (strcmp(part, "..") == 0) {
            const char *slash = strrchr(buffer_text(path), '/');
            path->size = slash ? (size_t)(slash - buffer_text(path)) : 0;
        } else if (strcmp(part, ".") != 0) {
            buffer_printf(path, "/%s", part);
        }
    }
    // Pages name their files relatively, so "/admin/" must not pass for "/admin".
    if (!path->size || encoded[size - 1] == '/') {
        buffer_printf(path, "/");
    }
    buffer_text(path);
    buffer_destroy(&decoded);
}

static bool read_target(struct http_request *request, struct error *error) {
    const char *target = buffer_text(&request->target);
    const char *scheme_end = *target == '/' ? NULL : strstr(target, "://");
    if (scheme_end) { // the host in an absolute URL overrules the Host header
        const char *host = scheme_end + strlen("://");
        struct buffer *header = &request->headers[HEADER_HOST];
        target = host + strcspn(host, "/?#");
        header->size = 0;
        buffer_append(header, host, target - host);
        buffer_text(header);
    }
    if (scheme_end ? !request->headers[HEADER_HOST].size : *target != '/' && *target != '*') {
        return error_set(error, ERROR_BAD_REQUEST, "the request's URL is malformed");
    }
    const char *end = target + strcspn(target, "?#");
    set_path(&request->path, target, end - target);
    if (*end == '?') {
        buffer_append(&request->query, end + 1, strcspn(end + 1, "#"));
    }
    buffer_text(&request->query);
    return true;
}

static bool read_head(struct http_request *request, struct error *error) {
    const parser_state *parser = &request->parser.state;
    keep_header(request);
    request->in_body = true;
    request->method = parser->method;
    request->length = parser_has_length(parser) ? parser->content_length : 0;
    request->has_body = (parser->flags & F_CHUNKED) || request->length;
    request->keep_alive = parser_keeps_alive(parser);
    request->is_version_1_0 = parser->http_minor == 0;
    if (parser->http_major != 1) {
        return error_set(error, ERROR_BAD_REQUEST, "the server speaks only HTTP/1.1 and HTTP/1.0");
    }
    if (request->has_bad_name) {
        return error_set(error, ERROR_BAD_REQUEST, "a header's name holds a space");
    }
    if (request->host_count > 1 || (!request->host_count && !request->is_version_1_0)) {
        return error_set(error, ERROR_BAD_REQUEST, "the request must have one Host header");
    }
    return read_target(request, error);
}

enum http_progress http_request_parse(struct http_request *request, struct reader *in, struct error *error) {
    const size_t before = in->left;
    request->progress = HTTP_NEEDS_MORE;
    const char *fault = parser_run(&request->parser, in);
    request->head_size += request->in_body ? 0 : before - in->left;
    if (request->head_size > MAX_HEAD_BYTES || request->name.size + request->value.size > MAX_HEAD_BYTES) {
        error_format(error, ERROR_TOO_LARGE, "the request's head is larger than the limit of %d bytes",
                     MAX_HEAD_BYTES);
        return HTTP_MALFORMED;
    }
    if (fault) {
        error_format(error, ERROR_BAD_REQUEST, "the request is not valid HTTP: %s", fault);
        return HTTP_MALFORMED;
    }
    if (request->progress == HTTP_HEAD_DONE && !read_head(request, error)) {
        return HTTP_MALFORMED;
    }
    return request->progress;
}

void http_request_destroy(struct http_request *request) {
    for (int header = 0; header < HEADER_COUNT; header++) {
        buffer_destroy(&request->headers[header]);
    }
    buffer_destroy(&request->path);
    buffer_destroy(&request->query);
    buffer_destroy(&request->target);
    buffer_destroy(&request->name);
    buffer_destroy(&request->value);
}

const char *http_request_header(const struct http_request *request, enum http_header header) {
    return text_of(&request->headers[header]);
}

// `rest` follows an item of a list.
static bool has_no_weight(const char *rest) {
    rest += strspn(rest, " \t;");
    return strncasecmp(rest, "q=", strlen("q=")) == 0 && strtod(rest + strlen("q="), NULL) == 0;
}

bool http_request_lists(const struct http_request *request, enum http_header header, const char *word) {
    static const char separators[] = ", \t;";
    for (const char *item = http_request_header(request, header); *item; item += strspn(item, separators)) {
        size_t size = strcspn(item, separators);
        if (size == strlen(word) && strncasecmp(item, word, size) == 0) {
            return !has_no_weight(item + size);
        }
        item += size;
    }
    return false;
}

bool http_request_query(const struct http_request *request, const char *name, char *value, size_t size) {
    static const char separators[] = "&;";
    for (const char *pair = text_of(&request->query); *pair; pair += strspn(pair, separators)) {
        size_t pair_size = strcspn(pair, separators);
        size_t name_size = strlen(name);
        if (strncmp(pair, name, name_size) == 0 && pair[name_size] == '=') {
            struct buffer decoded = {0};
            url_decode(pair + name_size + 1, pair_size - name_size - 1, &decoded);
            snprintf(value, size, "%s", buffer_text(&decoded));
            buffer_destroy(&decoded);
            return true;
        }
        pair += pair_size;
    }
    return false;
}
