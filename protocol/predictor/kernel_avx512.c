// CMakeLists.txt compiles this for AVX-512, on x86-64 only.
#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"

const struct kernel kernel_avx512 = {"avx512", KERNEL_LOOPS};
