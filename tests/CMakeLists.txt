pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

function(unit_test name)
  add_executable(test-${name} unit/${name}.c)
  target_compile_definitions(test-${name} PRIVATE SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
  target_link_libraries(test-${name} PRIVATE PkgConfig::cmocka ${ARGN})
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

unit_test(camera view)
unit_test(clock_sync stream)
unit_test(codec scene)
unit_test(covering render)
unit_test(fish feeds)
unit_test(floaters feeds)
unit_test(garden feeds render)
unit_test(golden scene)
unit_test(hours hours)
unit_test(outbox peers)
unit_test(playout view)
unit_test(reading client scene)
unit_test(sound sound)
unit_test(spline view)
unit_test(touch_budget access)
unit_test(transition render scene)
unit_test(tracks feeds render)
unit_test(wading feeds)

# Never built here: it gives the linter the file's flags.
add_library(dummy_dpms OBJECT EXCLUDE_FROM_ALL support/dummy_dpms.c)

# For tests/e2e/test_machines.py.
add_executable(replay support/replay.c)
target_link_libraries(replay PRIVATE cpu_solver pond)

if(MILLPOND_SANITIZE)
  foreach(program pond-server pond-viewer)
    target_sources(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/support/keep_drivers.c
                                      ${CMAKE_CURRENT_SOURCE_DIR}/support/faults.c)
    target_link_options(${program} PRIVATE LINKER:--export-dynamic-symbol=dlclose)
  endforeach()
  target_sources(pond-server PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/support/server_faults.c)
  target_link_options(pond-server PRIVATE LINKER:--wrap=water_update,--wrap=predictor_substep)
endif()
