// Allocation that never returns NULL. Every size that comes from outside is checked against a stated
// limit first, so running out means the machine is too small: the program says so and exits.
#pragma once

#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// Returns zeroed memory.
void *mem_alloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_resize(void *memory, size_t size) __attribute__((returns_nonnull));
void *mem_copy(const void *source, size_t size) __attribute__((returns_nonnull));
