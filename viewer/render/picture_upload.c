#include "viewer/render/picture_upload.h"

#include <stdlib.h>

#include "common/maths.h"

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA,
    CHANNELS,
    DARK_LUMA = 100, // of 255
};

static int side_at(int side, int halvings) {
    return max_int(side >> halvings, 1);
}

static void prepare_row(struct picture_upload *upload, uint8_t *row) {
    int covered = 0;
    int dark = 0;
    int ground = upload->is_on_white ? UINT8_MAX : 0;
    for (uint8_t *pixel = row; pixel < row + CHANNELS * upload->width; pixel += CHANNELS) {
        int alpha = pixel[ALPHA];
        int luma = (30 * pixel[RED] + 59 * pixel[GREEN] + 11 * pixel[BLUE]) / 100;
        covered += alpha;
        dark += luma < DARK_LUMA ? alpha : 0;
        for (int c = RED; alpha < UINT8_MAX && c <= BLUE; c++) {
            pixel[c] = (uint8_t)((pixel[c] * alpha + ground * (UINT8_MAX - alpha)) / UINT8_MAX);
        }
    }
    upload->covered += (double)covered / UINT8_MAX;
    upload->dark += (double)dark / UINT8_MAX;
}

// From the last level. It overwrites only rows of that which have been read.
static void halve_row(const struct picture_upload *upload, int y, uint8_t *row) {
    int last_width = side_at(upload->width, upload->halvings - 1);
    int right = last_width > 1 ? CHANNELS : 0;
    int below = side_at(upload->height, upload->halvings - 1) > 1 ? CHANNELS * last_width : 0;
    const uint8_t *from = upload->rgba + (size_t)2 * y * CHANNELS * last_width;
    for (int x = 0; x < side_at(upload->width, upload->halvings); x++) {
        for (int c = 0; c < CHANNELS; c++) {
            const uint8_t *in = from + 2 * CHANNELS * x + c;
            row[CHANNELS * x + c] = (uint8_t)((in[0] + in[right] + in[below] + in[below + right] + 2) / 4);
        }
    }
}

// Every level at once, since adding one later makes a driver copy the rest.
static void allocate(struct picture_upload *upload) {
    while (max_int(upload->width, upload->height) >> upload->skipped > gl_max_texture_size()) {
        upload->skipped++;
    }
    int width = side_at(upload->width, upload->skipped);
    int height = side_at(upload->height, upload->skipped);
    upload->texture =
        gl_texture(&(struct gl_texture_spec){width, height, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE,
                                             .smooth = true, .mipmaps = true, .wrap = GL_MIRRORED_REPEAT});
    for (int level = 1; max_int(width, height) >> level; level++) {
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, side_at(width, level), side_at(height, level), 0,
                     GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    }
}

// Returns how many pixels it has done.
static int upload_band(struct picture_upload *upload, double pixels) {
    int width = side_at(upload->width, upload->halvings);
    int height = side_at(upload->height, upload->halvings);
    int rows = (int)clamp(pixels / width, 1, height - upload->row);
    uint8_t *band = upload->rgba + (size_t)upload->row * CHANNELS * width;
    for (int i = 0; i < rows; i++) {
        if (upload->halvings) {
            halve_row(upload, upload->row + i, band + (size_t)i * CHANNELS * width);
        } else {
            prepare_row(upload, band + (size_t)i * CHANNELS * width);
        }
    }
    if (upload->halvings >= upload->skipped) {
        glTexSubImage2D(GL_TEXTURE_2D, upload->halvings - upload->skipped, 0, upload->row, width, rows,
                        GL_RGBA, GL_UNSIGNED_BYTE, band);
    }
    upload->row += rows;
    if (upload->row == height) {
        upload->row = 0;
        upload->halvings++;
    }
    return rows * width;
}

static bool is_whole(const struct picture_upload *upload) {
    return max_int(upload->width, upload->height) >> upload->halvings == 0;
}

bool picture_upload_go_on(struct picture_upload *upload, double pixels) {
    if (!upload->texture) {
        allocate(upload);
    }
    glBindTexture(GL_TEXTURE_2D, upload->texture);
    while (pixels > 0 && !is_whole(upload)) {
        pixels -= upload_band(upload, pixels);
    }
    return is_whole(upload);
}

void picture_upload_destroy(struct picture_upload *upload) {
    glDeleteTextures(1, &upload->texture);
    free(upload->rgba);
    *upload = (struct picture_upload){0};
}
