// Reads HTTP/1 requests from bytes, however they are cut. No I/O.
#pragma once

#include "common/buffer.h"
#include "common/error.h"
#include "common/reader.h"
#include "server/http/parser.h"

enum {
    MAX_HEAD_BYTES = 16384
};

// The headers that the server looks at. The rest are passed over.
enum http_header {
    HEADER_ACCEPT_ENCODING,
    HEADER_AUTHORIZATION,
    HEADER_CONNECTION,
    HEADER_EXPECT,
    HEADER_FORWARDED_FOR,
    HEADER_HOST,
    HEADER_ORIGIN,
    HEADER_UPGRADE,
    HEADER_WEBSOCKET_KEY,
    HEADER_WEBSOCKET_PROTOCOL,
    HEADER_WEBSOCKET_VERSION,
    HEADER_COUNT
};

enum http_progress {
    HTTP_NEEDS_MORE,
    HTTP_HEAD_DONE,
    HTTP_REQUEST_DONE,
    HTTP_MALFORMED,
};

struct http_request {
    // Set from HTTP_HEAD_DONE on.
    int method;         // the parser's HTTP_GET, or the like
    struct buffer path; // decoded, and without "//", "." or ".."
    struct buffer query;
    struct buffer headers[HEADER_COUNT];
    uint64_t length; // of the body, or 0 if it does not say
    bool has_body, keep_alive, is_version_1_0;

    void (*on_body)(void *user, const void *data, size_t size);
    void *user;
    struct parser parser;
    size_t head_size; // so far
    int host_count;
    enum http_progress progress;
    struct buffer target, name, value; // as far as they have come
    bool in_value, in_body, has_bad_name;
};

// For each request. The body is passed to `on_body` in pieces, unchunked.
void http_request_init(struct http_request *request, void (*on_body)(void *, const void *, size_t),
                       void *user);
// Consumes `in`, which must not be empty, up to the next end of a head or a request.
enum http_progress http_request_parse(struct http_request *request, struct reader *in, struct error *error);
void http_request_destroy(struct http_request *request);

// "" if it was not sent. The values of a repeated header are joined by commas.
const char *http_request_header(const struct http_request *request, enum http_header header);
// Whether a header's list holds this word, in any case, and not with a weight of q=0.
bool http_request_lists(const struct http_request *request, enum http_header header, const char *word);
// Finds `name` in the query, and copies its value, decoded and cut to fit.
bool http_request_query(const struct http_request *request, const char *name, char *value, size_t size);
