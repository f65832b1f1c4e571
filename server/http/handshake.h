// The HTTP request that opens a WebSocket.
#pragma once

#include "server/http/http_request.h"
#include "server/http/http_response.h"

// Whether the request asks for a WebSocket. Any other Upgrade is ignored.
bool handshake_is_wanted(const struct http_request *request);
// Checks all that libwebsockets would hang up on without a word. It may add headers for the refusal.
bool handshake_check(const struct http_request *request, struct http_response *response, struct error *error);
// Writes the checked request afresh, with nothing but what libwebsockets needs to answer it.
void handshake_write(const struct http_request *request, struct buffer *out);
