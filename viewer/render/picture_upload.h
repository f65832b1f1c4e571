// Makes a texture and its mipmaps from a user's picture, a few rows at a time, so that no frame takes long.
#pragma once

#include <stdint.h>

#include "common/gl/gl.h"

// Zero-initialise, and set the first four, and perhaps `skipped`.
struct picture_upload {
    uint8_t *rgba; // which it overwrites, and will free
    int width, height;
    bool is_on_white; // its colours are otherwise multiplied by their alpha

    int halvings; // that `rgba` has had, and so the level that it is at
    int row;      // the next, of that level
    GLuint texture;
    int skipped;          // levels that are left out, as are any that are too large for the GPU
    double covered, dark; // of its pixels so far, each counted by its alpha
};

// Works on about this many pixels, and returns whether the texture is whole. The caller may then take it.
bool picture_upload_go_on(struct picture_upload *upload, double pixels);
void picture_upload_destroy(struct picture_upload *upload);
