#include "protocol/formats/picture.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <turbojpeg.h>

#include "common/file.h"
#include "common/mem.h"
#include "protocol/formats/base64.h"

static bool is_png(const void *data, size_t size) {
    return size >= 4 && memcmp(data, "\x89PNG", 4) == 0;
}

static bool allocate(struct pixels *pixels, int64_t width, int64_t height, struct error *error) {
    if (width > PICTURE_MAX_SIDE || height > PICTURE_MAX_SIDE || width * height > PICTURE_MAX_PIXELS) {
        return error_set(
            error, ERROR_TOO_LARGE,
            "the picture has %lld x %lld pixels, and the limit is %d a side and %d in all: scale it down",
            (long long)width, (long long)height, PICTURE_MAX_SIDE, PICTURE_MAX_PIXELS);
    }
    *pixels = (struct pixels){(int)width, (int)height, mem_alloc(width * height, 4)};
    return true;
}

static bool decode_png(const void *data, size_t size, struct pixels *pixels, struct error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    bool ok = png_image_begin_read_from_memory(&image, data, size);
    if (ok && !allocate(pixels, image.width, image.height, error)) {
        png_image_free(&image);
        return false;
    }
    image.format = PNG_FORMAT_RGBA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB; // or a 16-bit picture would come out paler than its 8-bit twin
    return (ok && png_image_finish_read(&image, NULL, pixels->rgba, 0, NULL)) ||
           error_set(error, ERROR_BAD_REQUEST, "the PNG is damaged: %s", image.message);
}

static bool decode_jpeg(const void *data, size_t size, struct pixels *pixels, struct error *error) {
    tjhandle decoder = tjInitDecompress();
    int width = 0;
    int height = 0;
    int unused;
    bool readable =
        decoder && tjDecompressHeader3(decoder, data, size, &width, &height, &unused, &unused) == 0;
    bool ok = readable && allocate(pixels, width, height, error);
    if (!readable || (ok && tjDecompress2(decoder, data, size, pixels->rgba, width, 0, height, TJPF_RGBA,
                                          TJFLAG_LIMITSCANS) != 0)) {
        ok = error_set(error, ERROR_BAD_REQUEST, "the JPEG cannot be read: %s", tjGetErrorStr2(decoder));
    }
    tjDestroy(decoder);
    return ok;
}

bool picture_decode(const void *data, size_t size, struct pixels *pixels, struct error *error) {
    *pixels = (struct pixels){0};
    if (!is_png(data, size) && (size < 2 || memcmp(data, "\xff\xd8", 2) != 0)) {
        return error_set(error, ERROR_WRONG_TYPE, "the picture is neither a PNG nor a JPEG: save it as one");
    }
    bool ok =
        is_png(data, size) ? decode_png(data, size, pixels, error) : decode_jpeg(data, size, pixels, error);
    if (!ok) {
        free(pixels->rgba);
        return false;
    }
    return true;
}

static bool fetch(const char *text, const char *folder, struct buffer *bytes, struct error *error) {
    if (strncmp(text, "data:", strlen("data:")) == 0) {
        const char *start = strstr(text, ";base64,");
        if (!start || !base64_decode(start + strlen(";base64,"), bytes)) {
            return error_set(error, ERROR_WRONG_TYPE,
                             "a data: URL must go on with image/png;base64, and valid base64");
        }
        return bytes->size <= PICTURE_MAX_BYTES ||
               error_set(error, ERROR_TOO_LARGE, "the picture is larger than the limit of %d bytes",
                         PICTURE_MAX_BYTES);
    }
    if (!folder) {
        return error_set(
            error, ERROR_WRONG_TYPE,
            "only files can name a picture's file; over the network, send it as data:image/png;base64,...");
    }
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", *text == '/' ? "" : folder, *text == '/' ? "" : "/", text);
    bool ok = file_read(buffer_text(&path), PICTURE_MAX_BYTES, bytes, error);
    buffer_destroy(&path);
    return ok;
}

static uint8_t *grey_over_white(const struct pixels *pixels) {
    size_t count = (size_t)pixels->width * pixels->height;
    uint8_t *grey = mem_alloc(count, 1);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *pixel = pixels->rgba + 4 * i;
        int darkness = 255 - (54 * pixel[0] + 183 * pixel[1] + 19 * pixel[2]) / 256;
        grey[i] = (uint8_t)(255 - darkness * pixel[3] / 255);
    }
    return grey;
}

struct blob *picture_load(const char *text, const char *folder, bool is_mask, struct error *error) {
    struct buffer bytes = {0};
    struct pixels pixels;
    struct blob *blob = NULL;
    if (fetch(text, folder, &bytes, error) && picture_decode(bytes.data, bytes.size, &pixels, error)) {
        blob = blob_create(bytes.data, bytes.size);
        blob->id = libdeflate_crc32(0, bytes.data, bytes.size) | 1;
        blob->width = pixels.width;
        blob->height = pixels.height;
        blob->grey = is_mask ? grey_over_white(&pixels) : NULL;
        free(pixels.rgba);
    }
    buffer_destroy(&bytes);
    return blob;
}

const char *picture_kind(const struct blob *picture) {
    return is_png(picture->data, picture->size) ? "png" : "jpeg";
}

void picture_write_url(const struct blob *picture, struct buffer *out) {
    buffer_printf(out, "data:image/%s;base64,", picture_kind(picture));
    base64_encode(picture->data, picture->size, out);
}
