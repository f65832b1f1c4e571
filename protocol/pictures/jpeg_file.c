#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "common/maths.h"
#include "protocol/pictures/codecs.h"

enum {
    MAX_SCANS = 100, // each goes over the whole picture; a progressive file has about ten
    QUALITY = 92,
    EXIF_MARKER = JPEG_APP0 + 1,
    PROFILE_MARKER = JPEG_APP0 + 2,
};

// libjpeg's way to fail is a jump.
struct escape {
    struct jpeg_error_mgr manager; // first, so that it leads back here
    jmp_buf jump;
    struct error *error;
};

static void on_error(j_common_ptr jpeg) {
    struct escape *escape = (struct escape *)jpeg->err;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    error_format(escape->error, ERROR_BAD_REQUEST, "the JPEG cannot be %s: %s",
                 jpeg->is_decompressor ? "read" : "made", message);
    longjmp(escape->jump, 1);
}

// These warnings mean that pixels are missing. Phones' own files earn some of the others.
static void on_message(j_common_ptr jpeg, int level) {
    int code = jpeg->err->msg_code;
    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
                      code == JWRN_MUST_RESYNC)) {
        on_error(jpeg);
    }
}

static void on_progress(j_common_ptr jpeg) {
    struct escape *escape = (struct escape *)jpeg->err;
    if (((j_decompress_ptr)jpeg)->input_scan_number > MAX_SCANS) {
        error_format(escape->error, ERROR_TOO_LARGE, "the JPEG has more scans than the limit of %d",
                     MAX_SCANS);
        longjmp(escape->jump, 1);
    }
}

static struct jpeg_error_mgr *escape_init(struct escape *escape, struct error *error) {
    jpeg_std_error(&escape->manager);
    escape->manager.error_exit = on_error;
    escape->manager.emit_message = on_message;
    escape->error = error;
    return &escape->manager;
}

static void keep_markers(j_decompress_ptr jpeg, struct decoding *decoding) {
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker && !decoding->exif.size;
         marker = marker->next) {
        if (marker->marker == EXIF_MARKER && marker->data_length > sizeof exif_start &&
            memcmp(marker->data, exif_start, sizeof exif_start) == 0) {
            buffer_append(&decoding->exif, marker->data + sizeof exif_start,
                          marker->data_length - sizeof exif_start);
        }
    }
    uint8_t *profile;
    unsigned size;
    if (jpeg_read_icc_profile(jpeg, &profile, &size)) {
        buffer_append(&decoding->profile, profile, size);
        free(profile);
    }
}

// By how much libjpeg may scale down as it reads, which is quick, and still leave the side that is wanted.
static int find_divisor(int stored_side, int wanted_side) {
    if (stored_side >= 4 * wanted_side) {
        return 4;
    }
    return stored_side >= 2 * wanted_side ? 2 : 1;
}

static bool read_pixels(j_decompress_ptr jpeg, struct decoding *decoding, struct error *error) {
    jpeg_mem_src(jpeg, decoding->data, decoding->size);
    jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
    jpeg_save_markers(jpeg, PROFILE_MARKER, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    if (!pixels_check_size(jpeg->image_width, jpeg->image_height, error)) {
        return false;
    }
    keep_markers(jpeg, decoding);
    jpeg->scale_denom =
        find_divisor(max_int((int)jpeg->image_width, (int)jpeg->image_height), decoding->side);
    decoding->is_cmyk = jpeg->num_components == 4;
    decoding->is_unusual = decoding->is_cmyk || jpeg->arith_code || jpeg->scale_denom > 1;
    jpeg->out_color_space = decoding->is_cmyk ? JCS_CMYK : JCS_EXT_RGBA;
    jpeg_start_decompress(jpeg);
    struct pixels *pixels = &decoding->pixels;
    if (!pixels_init(pixels, jpeg->output_width, jpeg->output_height, error)) {
        return false;
    }
    while (jpeg->output_scanline < jpeg->output_height) {
        uint8_t *row = pixels->data + (size_t)4 * jpeg->output_scanline * pixels->width;
        jpeg_read_scanlines(jpeg, &row, 1);
    }
    // Adobe's files hold 255 for no ink, and the rare others 0.
    for (size_t i = 0; decoding->is_cmyk && !jpeg->saw_Adobe_marker && i < 4 * pixels_count(pixels); i++) {
        pixels->data[i] = 255 - pixels->data[i];
    }
    return true;
}

static bool try_reading(j_decompress_ptr jpeg, struct jpeg_progress_mgr *progress,
                        struct decoding *decoding) {
    struct escape *escape = (struct escape *)jpeg->err;
    if (setjmp(escape->jump)) {
        return false;
    }
    jpeg_create_decompress(jpeg);
    jpeg->progress = progress;
    return read_pixels(jpeg, decoding, escape->error);
}

bool jpeg_file_read(struct decoding *decoding, struct error *error) {
    struct escape escape;
    struct jpeg_decompress_struct jpeg = {.err = escape_init(&escape, error)};
    bool ok = try_reading(&jpeg, &(struct jpeg_progress_mgr){.progress_monitor = on_progress}, decoding);
    jpeg_destroy_decompress(&jpeg);
    return ok;
}

static bool try_writing(j_compress_ptr jpeg, const struct pixels *pixels, uint8_t **file,
                        unsigned long *size) {
    if (setjmp(((struct escape *)jpeg->err)->jump)) {
        return false;
    }
    jpeg_create_compress(jpeg);
    jpeg_mem_dest(jpeg, file, size);
    jpeg->image_width = pixels->width;
    jpeg->image_height = pixels->height;
    jpeg->input_components = 4;
    jpeg->in_color_space = JCS_EXT_RGBA;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, QUALITY, TRUE);
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1; // or coloured lettering smears
    jpeg_start_compress(jpeg, TRUE);
    while (jpeg->next_scanline < jpeg->image_height) {
        uint8_t *row = pixels->data + (size_t)4 * jpeg->next_scanline * pixels->width;
        jpeg_write_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_compress(jpeg);
    return true;
}

bool jpeg_file_write(const struct pixels *pixels, struct buffer *out, struct error *error) {
    struct escape escape;
    struct jpeg_compress_struct jpeg = {.err = escape_init(&escape, error)};
    uint8_t *file = NULL;
    unsigned long size = 0;
    bool ok = try_writing(&jpeg, pixels, &file, &size);
    jpeg_destroy_compress(&jpeg);
    if (ok) { // after a failure, `file` may be a block that libjpeg has already outgrown and freed
        buffer_append(out, file, size);
        free(file);
    }
    return ok;
}
