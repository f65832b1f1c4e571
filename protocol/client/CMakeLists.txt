# URLs, and the connection to a server.
add_library(client STATIC client.c sockets.c url.c)
target_link_libraries(client PUBLIC formats)
link_packages(client libuv libwebsockets)
