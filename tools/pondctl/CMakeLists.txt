# pondctl.
add_executable(pondctl attach.c camera.c capture.c check.c command_line.c drawings.c json_splitter.c main.c play.c
  record.c request.c scene_transfer.c session.c)
target_link_libraries(pondctl PRIVATE client outlines player scene vision)
