#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "common/mem.h"
#include "common/reader.h"
#include "protocol/pictures/codecs.h"

static void on_error(png_structp png, const char *message) {
    error_format(png_get_error_ptr(png), ERROR_BAD_REQUEST, "the PNG is damaged: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) {
    (void)png;
    (void)message;
}

static void on_read(png_structp png, uint8_t *out, size_t size) {
    const uint8_t *bytes = reader_bytes(png_get_io_ptr(png), size);
    if (!bytes) {
        png_error(png, "it is cut short");
    }
    memcpy(out, bytes, size);
}

static void keep_colours(png_structp png, png_infop info, struct decoding *decoding) {
    char *name;
    int compression;
    uint8_t *profile;
    png_uint_32 size;
    if (!decoding->ignores_profile && png_get_iCCP(png, info, &name, &compression, &profile, &size)) {
        buffer_append(&decoding->profile, profile, size);
    } else {
        png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB); // which follows a gAMA chunk
    }
    decoding->is_unusual = png_get_valid(png, info, PNG_INFO_gAMA | PNG_INFO_cHRM) ||
                           png_get_bit_depth(png, info) > 8 || png_get_interlace_type(png, info);
}

static bool read_pixels(png_structp png, png_infop info, struct decoding *decoding, struct error *error) {
    struct pixels *pixels = &decoding->pixels;
    png_read_info(png, info);
    if (!pixels_init(pixels, png_get_image_width(png, info), png_get_image_height(png, info), error)) {
        return false;
    }
    keep_colours(png, info, decoding);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int pass = 0; pass < passes; pass++) {
        for (int y = 0; y < pixels->height; y++) {
            png_read_row(png, pixels->data + (size_t)4 * y * pixels->width, NULL);
        }
    }
    return true;
}

static bool try_pixels(png_structp png, png_infop info, struct decoding *decoding, struct error *error) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    return read_pixels(png, info, decoding, error);
}

// EXIF may come after the pixels. Damage there spoils nothing.
static void keep_exif(png_structp png, png_infop info, struct decoding *decoding) {
    if (!setjmp(png_jmpbuf(png))) {
        png_read_end(png, info);
    }
    uint8_t *exif;
    png_uint_32 size;
    if (png_get_eXIf_1(png, info, &size, &exif)) {
        buffer_append(&decoding->exif, exif, size);
    }
}

bool png_file_read(struct decoding *decoding, struct error *error) {
    struct reader in = {.data = decoding->data, .left = decoding->size};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &in, on_read);
    // Text can inflate to gigabytes, and is of no use here.
    static const uint8_t texts[] = "zTXt\0iTXt";
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, texts, 2);
    bool ok = info ? try_pixels(png, info, decoding, error)
                   : error_set(error, ERROR_UNAVAILABLE, "libpng cannot start");
    if (ok) {
        png_set_error_fn(png, &(struct error){0}, on_error, on_warning);
        keep_exif(png, info, decoding);
    }
    png_destroy_read_struct(&png, &info, NULL);
    return ok;
}

bool png_file_write(const struct pixels *pixels, struct buffer *out, struct error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = pixels->width,
                       .height = pixels->height,
                       .format = PNG_FORMAT_RGBA};
    uint8_t *rgb = NULL;
    if (pixels_are_opaque(pixels)) {
        image.format = PNG_FORMAT_RGB;
        rgb = mem_alloc(pixels_count(pixels), 3);
        for (size_t i = 0; i < pixels_count(pixels); i++) {
            memcpy(rgb + 3 * i, pixels->data + 4 * i, 3);
        }
    }
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *file = mem_alloc(size, 1);
    bool ok = png_image_write_to_memory(&image, file, &size, 0, rgb ? rgb : pixels->data, 0, NULL) ||
              error_set(error, ERROR_UNAVAILABLE, "cannot make a PNG: %s", image.message);
    buffer_append(out, file, ok ? size : 0);
    free(file);
    free(rgb);
    return ok;
}
