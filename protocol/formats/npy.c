#include "protocol/formats/npy.h"

enum {
    HEADER_SIZE = 128
};

void npy_write(const float *values, int columns, int rows, int stride, struct buffer *out) {
    size_t start = out->size;
    buffer_append(out, "\223NUMPY\1\0", 8);
    buffer_put_uint(out, HEADER_SIZE - 10, 2);
    buffer_printf(out, "{'descr': '%cf4', 'fortran_order': False, 'shape': (%d, %d), }",
                  __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', rows, columns);
    buffer_printf(out, "%*s\n", (int)(start + HEADER_SIZE - 1 - out->size), "");
    for (int y = 0; y < rows; y++) {
        buffer_append(out, values + y * stride, columns * sizeof *values);
    }
}
