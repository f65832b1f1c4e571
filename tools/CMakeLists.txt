add_executable(pondctl capture.c check.c play.c player.c pondctl.c record.c request.c session.c splitter.c)
target_link_libraries(pondctl PRIVATE connection)
