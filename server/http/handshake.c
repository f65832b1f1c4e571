#include "server/http/handshake.h"

#include <string.h>

#include "protocol/client/url.h"

enum {
    MAX_KEY_SIZE = 64 // a key has 24 characters, but small clients make up their own
};

bool handshake_is_wanted(const struct http_request *request) {
    return http_request_lists(request, HEADER_UPGRADE, "websocket");
}

static bool is_key(const char *key) {
    for (const char *c = key; *c; c++) {
        if (*c <= ' ' || *c > '~') {
            return false;
        }
    }
    return *key && strlen(key) <= MAX_KEY_SIZE;
}

bool handshake_check(const struct http_request *request, struct http_response *response,
                     struct error *error) {
    if (strcmp((const char *)request->path.data, "/ws") != 0) {
        return error_set(error, ERROR_NOT_FOUND, "the WebSocket is at /ws");
    }
    if (request->method != HTTP_GET || request->has_body) {
        buffer_printf(&response->headers, "Allow: GET\r\n");
        return error_set(error, ERROR_WRONG_METHOD, "a WebSocket opens with GET, and no body");
    }
    if (!http_request_lists(request, HEADER_CONNECTION, "upgrade")) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "a WebSocket needs the header \"Connection: Upgrade\", which a proxy must pass on");
    }
    if (strcmp(http_request_header(request, HEADER_WEBSOCKET_VERSION), "13") != 0) {
        buffer_printf(&response->headers, "Sec-WebSocket-Version: 13\r\n");
        return error_set(error, ERROR_BAD_REQUEST, "Sec-WebSocket-Version must be 13");
    }
    if (!is_key(http_request_header(request, HEADER_WEBSOCKET_KEY))) {
        return error_set(error, ERROR_BAD_REQUEST, "Sec-WebSocket-Key must be 16 bytes in base64");
    }
    if (*http_request_header(request, HEADER_WEBSOCKET_PROTOCOL) &&
        !http_request_lists(request, HEADER_WEBSOCKET_PROTOCOL, WEBSOCKET_PROTOCOL)) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "Sec-WebSocket-Protocol must be \"" WEBSOCKET_PROTOCOL "\", or be left out");
    }
    return true;
}

void handshake_write(const struct http_request *request, struct buffer *out) {
    buffer_printf(out,
                  "GET /ws HTTP/1.1\r\nHost: pond\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
                  "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: %s\r\n",
                  http_request_header(request, HEADER_WEBSOCKET_KEY));
    if (*http_request_header(request, HEADER_WEBSOCKET_PROTOCOL)) {
        buffer_printf(out, "Sec-WebSocket-Protocol: " WEBSOCKET_PROTOCOL "\r\n");
    }
    buffer_printf(out, "\r\n");
}
