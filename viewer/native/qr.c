#include "viewer/native/qr.h"

#include <qrencode.h>
#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

enum {
    QUIET_MODULES = 4
};

bool qr_set(struct qr *qr, const char *text, struct error *error) {
    QRcode *code = QRcode_encodeString8bit(text, 0, QR_ECLEVEL_M);
    if (!code) {
        return error_set(error, ERROR_TOO_LARGE, "the server's URL does not fit in a QR code");
    }
    int side = code->width + 2 * QUIET_MODULES;
    uint8_t *pixels = memset(mem_alloc((size_t)side * side, 4), 255, (size_t)side * side * 4);
    for (int i = 0; i < code->width * code->width; i++) {
        if (code->data[i] & 1) {
            memcpy(pixels + 4 * ((i / code->width + QUIET_MODULES) * side + i % code->width + QUIET_MODULES),
                   (const uint8_t[]){5, 25, 32}, 3);
        }
    }
    bool ok = gl_target_init(
        &qr->modules, &(struct gl_texture_spec){side, side, GL_RGBA8, GL_RGBA, .type = GL_UNSIGNED_BYTE},
        error);
    if (ok) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    }
    free(pixels);
    QRcode_free(code);
    return ok;
}

int qr_draw(const struct qr *qr, int most_pixels, const struct gl_target *destination) {
    int side = qr->modules.width;
    if (!side) {
        return 0;
    }
    // Whole pixels to a module keep it sharp.
    int size = side * max_int(most_pixels / side, 3);
    int margin = size / 8;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, qr->modules.framebuffer);
    glBlitFramebuffer(0, 0, side, side, destination->width - margin - size, margin + size,
                      destination->width - margin, margin, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, destination->framebuffer);
    return size + margin;
}

void qr_destroy(struct qr *qr) {
    gl_target_destroy(&qr->modules);
}
