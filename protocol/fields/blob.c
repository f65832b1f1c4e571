#include "protocol/fields/blob.h"

#include <stdlib.h>

#include "common/mem.h"

struct blob *blob_create(const void *data, size_t size) {
    struct blob *blob = mem_alloc(1, sizeof *blob);
    atomic_init(&blob->holders, 1);
    blob->data = mem_copy(data, size);
    blob->size = size;
    return blob;
}

void blob_retain(struct blob *blob) {
    if (blob) {
        atomic_fetch_add(&blob->holders, 1);
    }
}

void blob_release(struct blob *blob) {
    if (blob && atomic_fetch_sub(&blob->holders, 1) == 1) {
        free(blob->data);
        free(blob->grey);
        free(blob);
    }
}
