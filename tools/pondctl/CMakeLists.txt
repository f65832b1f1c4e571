# pondctl.
add_executable(pondctl camera.c capture.c check.c json_splitter.c main.c play.c player.c record.c request.c session.c)
target_link_libraries(pondctl PRIVATE client scene vision)
