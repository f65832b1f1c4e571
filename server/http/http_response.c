#include "server/http/http_response.h"

#include <http_parser.h>

#include "server/jobs/job.h"

void http_response_accept(struct http_response *response, const char *type) {
    response->status = HTTP_STATUS_OK;
    response->type = type;
}

void http_response_refuse(struct http_response *response, const struct error *error) {
    struct job job = {.error = *error};
    job_reply(&job, 0);
    buffer_destroy(&response->body);
    response->body = job.result;
    response->status = error_http_status(error->code);
    response->refusal = error->code;
    response->type = "application/json";
}

void http_response_write_head(const struct http_response *response, struct buffer *out) {
    buffer_printf(out,
                  HTTP_RESPONSE_START "%d %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\n"
                                      "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n",
                  response->status, http_status_str(response->status), response->type,
                  response->opening.size + response->body.size);
    if (response->status == HTTP_STATUS_UNAUTHORIZED) {
        buffer_printf(out, "WWW-Authenticate: Bearer\r\n");
    }
    buffer_append(out, response->headers.data, response->headers.size);
    buffer_printf(out, "\r\n");
}

void http_response_destroy(struct http_response *response) {
    buffer_destroy(&response->headers);
    long_text_destroy(&response->opening);
    buffer_destroy(&response->body);
    *response = (struct http_response){0};
}
