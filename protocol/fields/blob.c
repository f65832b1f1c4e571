#include "protocol/fields/blob.h"

#include <stdlib.h>

#include "common/mem.h"

enum {
    PART_COUNT = 8
};

static struct blob *part_of(const struct blob *blob, int index) {
    const struct mask *mask = &blob->mask;
    struct blob *const parts[PART_COUNT] = {blob->full,       blob->small,      mask->solid,
                                            mask->shallows,   mask->plain,      mask->dark_pixels,
                                            mask->dark_lines, mask->light_lines};
    return parts[index];
}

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
        if (blob->as_read) {
            blob->destroy_script(blob->as_read);
        }
        for (int i = 0; i < PART_COUNT; i++) {
            blob_release(part_of(blob, i));
        }
        free(blob);
    }
}

size_t blob_memory(const struct blob *blob) {
    size_t bytes = blob ? blob->size : 0;
    for (int i = 0; blob && i < PART_COUNT; i++) {
        bool is_repeat = i > 0 && part_of(blob, i) == part_of(blob, i - 1); // a mask's greys may be shared
        bytes += is_repeat ? 0 : blob_memory(part_of(blob, i));
    }
    return bytes;
}
