// What went wrong, for a person to read. Functions that can fail return false and fill one in.
#pragma once

#include <stdbool.h>

// Constant, the code in a reply, the HTTP status.
#define ERROR_LIST(X)                                                                                        \
    X(ERROR_NONE, "none", 200)                                                                               \
    X(ERROR_BAD_JSON, "bad_json", 400)                                                                       \
    X(ERROR_UNKNOWN_OP, "unknown_op", 400)                                                                   \
    X(ERROR_UNKNOWN_KEY, "unknown_key", 400)                                                                 \
    X(ERROR_MISSING_KEY, "missing_key", 400)                                                                 \
    X(ERROR_WRONG_TYPE, "wrong_type", 400)                                                                   \
    X(ERROR_OUT_OF_RANGE, "out_of_range", 400)                                                               \
    X(ERROR_TOO_NEW, "too_new", 400)                                                                         \
    X(ERROR_BAD_REQUEST, "bad_request", 400)                                                                 \
    X(ERROR_UNAUTHORIZED, "unauthorized", 401)                                                               \
    X(ERROR_FORBIDDEN, "forbidden", 403)                                                                     \
    X(ERROR_NOT_FOUND, "not_found", 404)                                                                     \
    X(ERROR_WRONG_METHOD, "wrong_method", 405)                                                               \
    X(ERROR_CONFLICT, "conflict", 409)                                                                       \
    X(ERROR_LIMIT, "limit", 409)                                                                             \
    X(ERROR_TOO_LARGE, "too_large", 413)                                                                     \
    X(ERROR_BUSY, "busy", 429)                                                                               \
    X(ERROR_UNAVAILABLE, "unavailable", 503)                                                                 \
    X(ERROR_NOT_SAVED, "not_saved", 507)

enum error_code {
#define X(constant, name, status) constant,
    ERROR_LIST(X)
#undef X
    ERROR_COUNT
};

struct error {
    enum error_code code;
    char message[600]; // valid UTF-8 if its parts were, also when cut short
};

void error_format(struct error *error, enum error_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// Puts "<text>: " before the message.
void error_add_place(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

// The same as false expressions, for `return error_set(...)`.
#define error_set(...) (error_format(__VA_ARGS__), false)
#define error_at(...) (error_add_place(__VA_ARGS__), false)

const char *error_name(enum error_code code);
int error_http_status(enum error_code code);
