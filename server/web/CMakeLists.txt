# The routes, the pages and the WebSocket.
add_library(web STATIC first_frames.c http_connection.c join_url.c metrics.c network.c pages.c routes.c
  websocket.c websocket_server.c)
target_link_libraries(web PUBLIC peers ticker)
link_packages(web libqrencode)
# The browser viewer, as bytes to serve. No code of viewer/ is linked.
target_link_libraries(web PRIVATE web_files)
