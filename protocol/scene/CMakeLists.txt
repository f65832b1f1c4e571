# Scenes, their rules, and their files.
add_library(scene STATIC dispersion_fit.c garden_parts.c grid_fit.c group.c hardware.c hours.c items.c
  invite_script.c map.c model.c obstacle.c
  real_water.c scene.c scene_change.c scene_file.c step_fit.c swell_plan.c touch_size.c tracker.c wall_plan.c)
target_link_libraries(scene PUBLIC garden osc timetable)
