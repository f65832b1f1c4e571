#include "common/mem.h"

#include <stdlib.h>
#include <string.h>

#include "common/log.h"

static void *checked(void *memory) {
    if (!memory) {
        log_error("out of memory: use a smaller grid, or give this machine more");
        _Exit(1);
    }
    return memory;
}

void *mem_alloc(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size));
}

void *mem_resize(void *memory, size_t size) {
    return checked(realloc(memory, size ? size : 1));
}

void *mem_copy(const void *source, size_t size) {
    void *copy = mem_resize(NULL, size);
    return size ? memcpy(copy, source, size) : copy;
}
