// libmillpond: drive and watch a Millpond server from C. Build with `pkg-config --cflags --libs millpond`.
//
// A connection is for one thread at a time, and does its work only during these calls, so call one at least
// every few seconds. The library ignores SIGPIPE, and ends the program if memory runs out.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MILLPOND_API __attribute__((visibility("default")))

struct millpond;

// `url` is host:port, http(s)://... or ws(s)://... `token` and `ca_file` may be NULL.
// It never returns NULL: see millpond_error.
MILLPOND_API struct millpond *millpond_connect(const char *url, const char *token, const char *ca_file);
// Why the connection failed or was lost, or NULL while it is good.
MILLPOND_API const char *millpond_error(const struct millpond *pond);

// Sends JSON commands and waits for their reply, which may be a refusal. It is valid until the next send.
// Returns NULL if the connection is lost.
MILLPOND_API const char *millpond_send(struct millpond *pond, const char *json);
// Waits up to `milliseconds` for a frame or an event, and returns whether any has come since the last wait.
MILLPOND_API bool millpond_wait(struct millpond *pond, int milliseconds);
// The oldest event not yet taken, as JSON valid until the next such call; or NULL. If over 16 MiB of
// them wait, the connection fails.
MILLPOND_API const char *millpond_next_event(struct millpond *pond);
// After "subscribe": the latest ripples in metres, row by row, valid until the next such call. It is
// NULL before the keyframe, and after a damaged frame until you subscribe again.
MILLPOND_API const float *millpond_ripples(struct millpond *pond, int *columns, int *rows, uint64_t *tick);

MILLPOND_API void millpond_close(struct millpond *pond);

#ifdef __cplusplus
}
#endif
