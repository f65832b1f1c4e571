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
        if (blob->derived) {
            blob->destroy_derived(blob->derived);
        }
        free(blob);
    }
}

size_t blob_memory(const struct blob *blob) {
    return blob ? blob->size + blob->derived_bytes : 0;
}
