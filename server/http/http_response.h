// The answer to an HTTP request. No I/O.
#pragma once

#include "common/buffer.h"
#include "common/error.h"
#include "server/jobs/long_text.h"

// How every answer starts.
#define HTTP_RESPONSE_START "HTTP/1.1 "

// Zero-initialise.
struct http_response {
    int status; // 0 until there is an answer
    enum error_code refusal;
    const char *type;
    struct buffer headers;    // any more, each ending in CRLF
    struct long_text opening; // of the body
    struct buffer body;       // the rest
};

// Answers 200 with whatever is in `body`. `type` must outlive the response.
void http_response_accept(struct http_response *response, const char *type);
// Answers with the error's status, and a JSON body that says why.
void http_response_refuse(struct http_response *response, const struct error *error);
void http_response_write_head(const struct http_response *response, struct buffer *out);
void http_response_destroy(struct http_response *response);
