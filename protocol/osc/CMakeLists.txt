# Open Sound Control: its packets, and the commands that they stand for.
add_library(osc STATIC osc_address.c osc_arguments.c osc_commands.c osc_foreign.c osc_packet.c osc_pattern.c osc_shorthands.c
  osc_write.c)
target_link_libraries(osc PUBLIC commands)
