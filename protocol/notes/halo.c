#include "protocol/notes/halo.h"

#include <math.h>

enum {
    VERSION = 1
};

void halo_write_card(const struct halo *halo, struct buffer *out) {
    buffer_put_uint(out, VERSION, 1);
    buffer_put_uint(out, halo->tick, 4);
    buffer_put_uint(out, lround(halo->x * UINT16_MAX), 2);
    buffer_put_uint(out, lround(halo->y * UINT16_MAX), 2);
    buffer_append(out, halo->srgb, sizeof halo->srgb);
}

bool halo_read_card(struct halo *halo, struct reader in) {
    reader_int_within(&in, 1, VERSION, VERSION);
    halo->tick = (uint32_t)reader_uint(&in, 4);
    halo->x = (double)reader_uint(&in, 2) / UINT16_MAX;
    halo->y = (double)reader_uint(&in, 2) / UINT16_MAX;
    for (int i = 0; i < 3; i++) {
        halo->srgb[i] = (uint8_t)reader_uint(&in, 1);
    }
    return !in.failed;
}
