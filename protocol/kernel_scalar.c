// CMakeLists.txt compiles this without vectors, as the reference.
#include "protocol/kernel.h"
#include "protocol/kernel_loops.h"

const struct kernel kernel_scalar = {"scalar", step_span, any_off};
