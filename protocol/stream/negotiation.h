// A client asks for the newest format. A server that is older refuses that, and is then asked for format 1.
#pragma once

#include <stdbool.h>
#include <string.h>

// Whether a refusal's message is about the `format` of a `subscribe`.
static inline bool negotiation_is_refusal(const char *message) {
    return strstr(message, "subscribe") && strstr(message, "\"format\"");
}
