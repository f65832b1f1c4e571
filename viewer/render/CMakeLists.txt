# Drawing the water.
add_library(render STATIC baked_floor.c bodies.c canvas.c caustics.c classifier.c covering.c daylight.c fish_boxes.c
  frame_context.c height_map.c lamps.c lazy_program.c materials.c mottling.c output.c painted.c picture_upload.c
  plants.c poses.c quality.c renderer.c scenery.c shader_constants.c surface_detail.c sweep.c trees.c
  user_pictures.c visible_area.c water_passes.c weather.c)
target_link_libraries(render PUBLIC camera gl ground)
target_compile_options(render PRIVATE -O3)
embed_shaders(render viewer_shaders)
