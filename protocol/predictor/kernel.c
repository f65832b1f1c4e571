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

static const struct kernel *best(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        return &kernel_avx2;
    }
#endif
    return &baseline;
}

const struct kernel *kernel_at(int index) {
    const struct kernel *const all[] = {&kernel_scalar, &baseline, best()};
    int count = best() == &baseline ? 2 : 3;
    return index < count ? all[index] : NULL;
}

const struct kernel *kernel_in_use(void) {
    return chosen ? chosen : best();
}

void kernel_use(const struct kernel *kernel) {
    chosen = kernel;
}
