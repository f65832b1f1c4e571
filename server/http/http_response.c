#include "server/http/http_response.h"

#include <time.h>

#include "common/mem.h"
#include "server/jobs/job.h"

void http_response_accept(struct http_response *response, const char *type) {
    response->status = error_http_status(ERROR_NONE);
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

static const char *reason_for(int status) {
    static const struct {
        int status;
        const char *reason;
    } reasons[] = {
        {200, "OK"},
        {400, "Bad Request"},
        {401, "Unauthorized"},
        {403, "Forbidden"},
        {404, "Not Found"},
        {405, "Method Not Allowed"},
        {409, "Conflict"},
        {413, "Payload Too Large"},
        {429, "Too Many Requests"},
        {431, "Request Header Fields Too Large"},
        {503, "Service Unavailable"},
        {507, "Insufficient Storage"},
    };
    for (int i = 0; i < COUNT_OF(reasons); i++) {
        if (reasons[i].status == status) {
            return reasons[i].reason;
        }
    }
    return "";
}

void http_response_write_head(const struct http_response *response, struct buffer *out) {
    char date[64];
    strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S GMT",
             gmtime_r(&(time_t){time(NULL)}, &(struct tm){0}));
    buffer_printf(out,
                  HTTP_RESPONSE_START "%d %s\r\nDate: %s\r\nContent-Type: %s\r\nContent-Length: %zu\r\n"
                                      "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n",
                  response->status, reason_for(response->status), date, response->type,
                  response->opening.size + response->body.size);
    if (response->status == error_http_status(ERROR_UNAUTHORIZED)) {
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
