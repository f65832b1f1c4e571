// CMakeLists.txt compiles this for AVX2, on x86-64 only.
#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"

const struct kernel kernel_avx2 = {"avx2", KERNEL_LOOPS};
