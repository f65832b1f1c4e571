# What stands between the programs and the graphics driver in tests. Each part is off until its variable is set.
add_library(driver_hooks OBJECT hooks.c probe.c strict.c)
target_link_libraries(driver_hooks PRIVATE formats gl)
foreach(program pond-server pond-viewer)
  target_sources(${program} PRIVATE $<TARGET_OBJECTS:driver_hooks>)
  target_link_options(${program} PRIVATE LINKER:--wrap=gl_load,--wrap=gl_program)
endforeach()
