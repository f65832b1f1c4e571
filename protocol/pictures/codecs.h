// What the three file formats give picture_file.c, and take from it.
#pragma once

#include "common/buffer.h"
#include "protocol/pictures/pixels.h"

// What a JPEG has before the TIFF header of its EXIF data.
static const char exif_start[] = {'E', 'x', 'i', 'f', 0, 0};

// Zero-initialise, and set the first four. Whether or not reading succeeds, the caller frees the rest.
struct decoding {
    const uint8_t *data;
    size_t size;
    int side;             // a format that can scale as it reads may go down toward this
    bool ignores_profile; // unless it is for CMYK

    struct pixels pixels;        // as they are stored
    bool is_cmyk;                // they hold the four inks, with 255 for none
    bool is_unusual;             // viewers might not all read this file alike
    struct buffer profile, exif; // ICC; and from its TIFF header on
};

bool png_file_read(struct decoding *decoding, struct error *error);
bool jpeg_file_read(struct decoding *decoding, struct error *error);
bool webp_file_read(struct decoding *decoding, struct error *error);

// Each appends a file of sRGB pixels with four channels. A JPEG leaves the alpha out.
bool png_file_write(const struct pixels *pixels, struct buffer *out, struct error *error);
bool jpeg_file_write(const struct pixels *pixels, struct buffer *out, struct error *error);
bool webp_file_write(const struct pixels *pixels, struct buffer *out, struct error *error);
