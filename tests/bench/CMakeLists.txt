# Built by tools/bench, and for the tests of SIMD.
foreach(name crowd decode solver step)
  add_executable(bench-${name} EXCLUDE_FROM_ALL ${name}.c)
endforeach()
target_link_libraries(bench-crowd PRIVATE common)
target_link_libraries(bench-decode PRIVATE stream)
target_link_libraries(bench-solver PRIVATE gpu_solver)
target_link_libraries(bench-step PRIVATE cpu_solver scene)
add_custom_target(benchmarks DEPENDS bench-crowd bench-decode bench-solver bench-step)
