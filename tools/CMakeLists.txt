add_executable(pondctl capture.c pondctl.c request.c session.c)
target_link_libraries(pondctl PRIVATE connection)
