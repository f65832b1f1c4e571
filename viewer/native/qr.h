// A QR code in a corner of the native viewer's picture.
#pragma once

#include "common/gl/gl.h"

// Zero-initialise.
struct qr {
    struct gl_target modules; // one texel each, with the margin that scanners need
};

bool qr_set(struct qr *qr, const char *text, struct error *error);
// `destination` must be bound. It is larger than `most_pixels` only if it could not be scanned otherwise.
// Returns how many pixels it takes from the right of that, or 0 if it has no code.
int qr_draw(const struct qr *qr, int most_pixels, const struct gl_target *destination);
void qr_destroy(struct qr *qr);
