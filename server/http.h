// HTTP requests and answers, over libwebsockets. routes.h decides what the answers are.
#pragma once

#include "server/peer.h"

// libwebsockets' callback, for a peer that speaks HTTP.
int http_event(struct peer *peer, enum lws_callback_reasons reason, const void *data, size_t size);

// A route does one of these three, now or when its job comes back.
// Takes `body` over. `type` must outlive the answer.
void http_answer(struct peer *peer, int status, const char *type, struct buffer *body);
void http_refuse(struct peer *peer, const struct error *error);
// Finds `name` in the request's query, and copies its value, cut to fit.
bool http_query(struct lws *wsi, const char *name, char *value, size_t size);
// Reads the request's body, and submits it as commands.
void http_take_commands(struct peer *peer);
