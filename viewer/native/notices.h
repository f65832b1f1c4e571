// All that pond-viewer puts over the water: a message, the keys, and the QR code. They are dimmed, turned,
// keystoned and masked with it.
#pragma once

#include "viewer/native/label.h"
#include "viewer/native/qr.h"
#include "viewer/view/view.h"

// Zero-initialise. After changing any of the first four, mark the view as stale.
struct notices {
    struct buffer message;
    struct qr qr;
    bool shows_qr, knows_url;
    bool shows_help;

    struct label message_label, caption_label, help_label;
    struct gl_target overlay;  // for the output pass
    unsigned caption_revision; // that is on that
    int width, height;         // of the picture that it is for, or 0 if it is out of date
};

// Draws the view with them, and leaves `destination` bound.
bool notices_draw(struct notices *notices, struct view *view, const struct gl_target *destination,
                  struct error *error);
void notices_destroy(struct notices *notices);
