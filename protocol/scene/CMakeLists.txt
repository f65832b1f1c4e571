# Scenes, their rules, and their files.
add_library(scene STATIC model.c obstacle.c scene.c scene_change.c scene_file.c swell_plan.c tracker.c wall_plan.c)
target_link_libraries(scene PUBLIC commands)
