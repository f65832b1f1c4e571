// CMakeLists.txt compiles this without vectors, as the reference.
#include "protocol/predictor/kernel.h"
#include "protocol/predictor/kernel_loops.h"

const struct kernel kernel_scalar = {"scalar", KERNEL_LOOPS};
