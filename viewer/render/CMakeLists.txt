# Drawing the water.
add_library(render STATIC bodies.c caustics.c daylight.c height_map.c materials.c output.c lazy_program.c pass.c plants.c poses.c quality.c
  renderer.c scenery.c sorting.c user_pictures.c visible_area.c)
target_link_libraries(render PUBLIC camera gl ground)
target_compile_options(render PRIVATE -O3)
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(render viewer_shaders ${shaders})
