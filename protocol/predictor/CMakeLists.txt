# The water's step on the CPU, with the same bits everywhere.
add_library(predictor STATIC dent.c filter.c kernel.c kernel_scalar.c layer.c padded_plane.c predictor.c
  pyramid.c resample.c sines.c stencil.c swell_step.c water_step.c)
target_link_libraries(predictor PUBLIC common)
target_compile_options(predictor PRIVATE -O3)
set_source_files_properties(kernel_scalar.c PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(predictor PRIVATE kernel_avx2.c kernel_avx512.c)
  set_source_files_properties(kernel_avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(kernel_avx512.c PROPERTIES COMPILE_OPTIONS
    "-mavx512f;-mavx512bw;-mavx512dq;-mavx512vl;-mprefer-vector-width=512")
endif()
