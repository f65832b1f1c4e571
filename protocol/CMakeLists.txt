# No I/O and no GL, and no library but libc.
add_library(codec STATIC
  blob.c border.c correction.c decoder.c dent.c encoder.c field.c frame.c kernel.c kernel_avx2.c kernel_scalar.c
  keyframe.c layer.c look.c plane.c predictor.c snapshot.c stencil.c stream.c sync.c wall.c wave.c)
target_compile_options(codec PRIVATE -O3)
set_source_files_properties(kernel_scalar.c PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(kernel_avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
endif()
target_link_libraries(codec PUBLIC common)

add_library(protocol STATIC
  base64.c batch.c command.c command_help.c field_json.c json.c model.c npy.c obstacle.c packing.c picture.c scene.c
  scene_file.c schema.c swell_plan.c text.c tracker.c url.c wall_plan.c)
target_link_libraries(protocol PUBLIC codec PkgConfig::libcjson PkgConfig::libdeflate PkgConfig::libpng PkgConfig::libturbojpeg
  PkgConfig::zlib)

add_library(connection STATIC client.c sockets.c)
target_link_libraries(connection PUBLIC protocol PkgConfig::libwebsockets PkgConfig::libuv)

# The public client library. It exports millpond.h and nothing else.
add_library(millpond SHARED millpond.c)
target_link_libraries(millpond PRIVATE connection)
target_link_options(millpond PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(millpond PROPERTIES VERSION 1.0.0 SOVERSION 1)
