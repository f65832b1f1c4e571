#include "protocol/predictor/kernel.h"

#include "protocol/predictor/kernel_loops.h"

// A browser cannot load instructions that it lacks, so there the page chooses between two builds.
#if defined(__wasm_simd128__)
#define BASELINE "simd128"
#elif defined(__ARM_NEON)
#define BASELINE "neon"
#elif defined(__SSE2__)
#define BASELINE "sse2"
#else
#define BASELINE "plain"
#endif

static const struct kernel baseline = {BASELINE, KERNEL_LOOPS};
static const struct kernel *chosen;

static const struct kernel *const kernels[] = {&kernel_scalar, &baseline,
#ifdef __x86_64__
                                               &kernel_avx2, &kernel_avx512
#endif
};

// How many of them, from the first, run on this processor.
static int count_usable(void) {
#ifdef __x86_64__
    // Processors that have AVX-512 without VBMI2 lower their clock for it.
    if (__builtin_cpu_supports("avx512vbmi2")) {
        return 4;
    }
    if (__builtin_cpu_supports("avx2")) {
        return 3;
    }
#endif
    return 2;
}

const struct kernel *kernel_at(int index) {
    return index < count_usable() ? kernels[index] : NULL;
}

const struct kernel *kernel_in_use(void) {
    return chosen ? chosen : kernels[count_usable() - 1];
}

void kernel_use(const struct kernel *kernel) {
    chosen = kernel;
}
