# pond-server's start-up.
foreach(folder process access jobs state hours usage terrain solver water dents life feeds pond ticker http peers web inputs cluster)
  add_subdirectory(${folder})
endforeach()
add_executable(pond-server config.c first_scene.c main.c)
target_link_libraries(pond-server PRIVATE cluster inputs web)
