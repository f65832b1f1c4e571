// What each HTTP path does.
#pragma once

#include "server/peer.h"

// `method` is one of libwebsockets' LWSHUMETH_ constants.
void routes_dispatch(struct peer *peer, int method, const char *path);
// Answers with a job that has come back.
void routes_answer(struct peer *peer, struct job *job);
