function(fuzz_target name)
  add_executable(fuzz-${name} ${name}.c)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  target_sources(fuzz-${name} PRIVATE ${ARGN})
  target_link_libraries(fuzz-${name} PUBLIC scene)
  if(MILLPOND_FUZZ)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    set_target_properties(fuzz-${name} PROPERTIES EXCLUDE_FROM_ALL ON) # here only for the linter
  endif()
endfunction()

fuzz_target(frames viewer/camera/placement.c viewer/ground/blur.c viewer/ground/facets.c viewer/ground/garden.c
  viewer/ground/land.c viewer/ground/lumps.c viewer/render/poses.c)
fuzz_target(commands)
fuzz_target(files tools/pondctl/check.c tools/pondctl/json_splitter.c)
fuzz_target(datagrams server/inputs/augmenta.c server/inputs/contacts.c server/inputs/framing.c server/inputs/tracking.c
  server/inputs/tuio1.c server/inputs/tuio2.c)
file(GLOB camera_sources RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tools/camera/*.c)
fuzz_target(camera ${camera_sources})
fuzz_target(pictures)
fuzz_target(markings)
fuzz_target(hours)
target_link_libraries(fuzz-hours PUBLIC usage)
