// WIDE_VECTORS before a function compiles it twice on x86-64, and a processor that has AVX2 runs the quicker.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__)
#define WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif
