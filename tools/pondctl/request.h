// One message, and its reply on standard output.
#pragma once

#include "protocol/client/url.h"

#include <stddef.h>

// Fails if the server refuses the message. With `follow`, it then prints events until interrupted.
bool request_run(const struct url *url, const void *message, size_t size, bool follow, struct error *error);
