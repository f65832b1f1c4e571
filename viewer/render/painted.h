// The markings of visitors' koi, as one texture with a tile for each place (see shaders/fish/painted.glsl).
#pragma once

#include "common/gl/gl.h"
#include "protocol/notes/markings.h"
#include "protocol/stream/cards.h"

// Zero-initialise.
struct painted {
    GLuint texture;    // or 0, until there has been such a koi
    unsigned revision; // the deck's
};

// Follows the stream's deck of markings, and keeps in `ids` which koi is in each place, or 0.
void painted_follow(struct painted *painted, const struct deck *deck, int ids[MAX_GUESTS]);
void painted_destroy(struct painted *painted);
