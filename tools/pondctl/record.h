// pondctl record: writes what everyone does to standard output, as a script, until interrupted.
#pragma once

#include "protocol/client/url.h"

// Says "ready" on standard error once it is listening.
bool record_run(const struct url *url, struct error *error);
