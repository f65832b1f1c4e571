# URLs, and the connection to a server.
add_library(client STATIC client.c sockets.c url.c)
target_link_libraries(client PUBLIC formats)
link_packages(client libuv libwebsockets)
# Apart, since libmillpond has no need of the command table.
add_library(player STATIC player.c)
target_link_libraries(player PUBLIC commands)
