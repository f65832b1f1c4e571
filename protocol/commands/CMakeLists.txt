# The command table, and its JSON.
add_library(commands STATIC batch.c command.c command_help.c field_json.c schema.c)
target_link_libraries(commands PUBLIC formats notes)
