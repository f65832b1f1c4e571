# The command table, and its JSON.
add_library(commands STATIC batch.c colour_text.c command.c command_help.c field_json.c schema.c schema_rules.c)
target_link_libraries(commands PUBLIC notes pictures)
