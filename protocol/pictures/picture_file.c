#include "protocol/pictures/picture_file.h"

#include <libexif/exif-data.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/mem.h"
#include "protocol/pictures/codecs.h"
#include "protocol/pictures/colour_profile.h"

static const struct {
    const char *name;
    const char *mark; // that a file of this format has
    size_t mark_offset;
    bool (*read)(struct decoding *decoding, struct error *error);
    bool (*write)(const struct pixels *pixels, struct buffer *out, struct error *error);
} formats[PICTURE_OTHER] = {
    [PICTURE_PNG] = {.name = "png", .mark = "\x89PNG", .read = png_file_read, .write = png_file_write},
    [PICTURE_JPEG] = {.name = "jpeg", .mark = "\xff\xd8", .read = jpeg_file_read, .write = jpeg_file_write},
    [PICTURE_WEBP] =
        {.name = "webp", .mark = "WEBP", .mark_offset = 8, .read = webp_file_read, .write = webp_file_write},
};

enum picture_format picture_file_format(const void *data, size_t size) {
    for (int format = 0; format < PICTURE_OTHER; format++) {
        size_t offset = formats[format].mark_offset;
        size_t length = strlen(formats[format].mark);
        if (size >= offset + length &&
            memcmp((const char *)data + offset, formats[format].mark, length) == 0) {
            return format;
        }
    }
    return PICTURE_OTHER;
}

enum picture_format picture_file_format_of_name(const char *path) {
    static const struct {
        const char *ending;
        enum picture_format format;
    } endings[] = {
        {".jpg", PICTURE_JPEG},  {".jpeg", PICTURE_JPEG}, {".webp", PICTURE_WEBP},  {".avif", PICTURE_OTHER},
        {".bmp", PICTURE_OTHER}, {".gif", PICTURE_OTHER}, {".heic", PICTURE_OTHER}, {".pdf", PICTURE_OTHER},
        {".svg", PICTURE_OTHER}, {".tif", PICTURE_OTHER}, {".tiff", PICTURE_OTHER},
    };
    const char *dot = strrchr(path, '.');
    for (int i = 0; dot && i < COUNT_OF(endings); i++) {
        if (strcasecmp(dot, endings[i].ending) == 0) {
            return endings[i].format;
        }
    }
    return PICTURE_PNG;
}

const char *picture_file_format_name(enum picture_format format) {
    return formats[format].name;
}

static int read_orientation(const struct buffer *exif) {
    // libexif wants it to start as in a JPEG. In some WebP files it does so already.
    struct buffer block = {0};
    if (exif->size < sizeof exif_start || memcmp(exif->data, exif_start, sizeof exif_start) != 0) {
        buffer_append(&block, exif_start, sizeof exif_start);
    }
    buffer_append(&block, exif->data, exif->size);
    ExifData *data = exif_data_new_from_data(block.data, block.size);
    const ExifEntry *entry =
        data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : NULL;
    int orientation = 1;
    if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= sizeof(ExifShort)) {
        orientation = exif_get_short(entry->data, exif_data_get_byte_order(data));
    }
    exif_data_unref(data);
    buffer_destroy(&block);
    return orientation;
}

static struct picture_file finish(struct decoding *decoding) {
    struct pixels *pixels = &decoding->pixels;
    bool fits = pixels_shrink_factor(pixels->width, pixels->height, decoding->side) == 1;
    if (decoding->is_cmyk) {
        colour_profile_apply_cmyk(&decoding->profile, pixels);
    }
    pixels_fit(pixels, decoding->side);
    if (!decoding->is_cmyk && !decoding->ignores_profile) {
        colour_profile_apply(&decoding->profile, pixels);
    }
    return (struct picture_file){
        .pixels = *pixels,
        .orientation = decoding->exif.size ? read_orientation(&decoding->exif) : 1,
        .is_plain = fits && !decoding->is_unusual && !decoding->profile.size && !decoding->exif.size,
        .had_profile = decoding->profile.size && !decoding->is_cmyk,
    };
}

static bool decode(struct decoding decoding, struct picture_file *file, struct error *error) {
    enum picture_format format = picture_file_format(decoding.data, decoding.size);
    if (format == PICTURE_OTHER) {
        return error_set(error, ERROR_WRONG_TYPE,
                         "the picture is not a PNG, JPEG or WebP: save it as one. An SVG or a PDF can be "
                         "sent with pondctl, which draws it");
    }
    bool ok = formats[format].read(&decoding, error);
    if (ok) {
        *file = finish(&decoding);
    } else {
        free(decoding.pixels.data);
    }
    buffer_destroy(&decoding.profile);
    buffer_destroy(&decoding.exif);
    return ok;
}

bool picture_file_read(const void *data, size_t size, int side, struct picture_file *file,
                       struct error *error) {
    return decode((struct decoding){.data = data, .size = size, .side = side}, file, error);
}

bool picture_file_read_as_stored(const void *data, size_t size, struct picture_file *file,
                                 struct error *error) {
    return decode(
        (struct decoding){.data = data, .size = size, .side = PIXELS_MAX_SIDE, .ignores_profile = true}, file,
        error);
}

bool picture_file_write(const struct pixels *pixels, enum picture_format format, struct buffer *out,
                        struct error *error) {
    return formats[format].write(pixels, out, error);
}
