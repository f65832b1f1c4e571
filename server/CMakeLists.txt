add_library(simulation STATIC
  egl.c feed.c grid.c hand.c job.c model.c outline.c pond.c ripple.c scene.c scene_file.c strokes.c swell.c
  terrain.c water.c weather.c)
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(simulation server_shaders ${shaders})
target_link_libraries(simulation PUBLIC protocol common_gl ${CMAKE_DL_LIBS})

add_library(network STATIC
  chunks.c http.c invitation.c listener.c network.c outbox.c pages.c peer.c roster.c routes.c ticker.c websocket.c)
file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/scenes/*.json)
embed(network example_scenes ${scenes})
# web_files is the browser viewer as bytes to serve; no code of viewer/ is linked.
target_link_libraries(network PUBLIC simulation connection web_files PkgConfig::libqrencode Threads::Threads)

add_executable(pond-server main.c)
target_link_libraries(pond-server PRIVATE network)
