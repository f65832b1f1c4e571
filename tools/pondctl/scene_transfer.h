// pondctl scene save and load: a running pond's whole scene, with its pictures, to and from one file.
#pragma once

#include "protocol/client/url.h"

// "-" is standard output.
bool scene_transfer_save(const struct url *url, const char *path, struct error *error);
// It replaces the pond's scene in one message, so that a refusal changes nothing.
bool scene_transfer_load(const struct url *url, const char *path, bool with_hardware, struct error *error);
