// What the build has embedded for browsers: the viewer, the operator's page, and the example scenes.
#pragma once

#include "server/peer.h"

// Each answers the peer's request.
void pages_viewer(struct peer *peer);
void pages_admin(struct peer *peer);
void pages_examples(struct peer *peer);
// Returns false, and does not answer, if there is no such file.
bool pages_file(struct peer *peer, const char *name);
