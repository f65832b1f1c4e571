add_library(simulation STATIC
  effects.c egl.c events.c feed.c feeds.c framing.c grid.c guests.c hand.c heartbeat.c job.c lens.c memory_limit.c outline.c polygon.c pond.c probes.c
  purse.c report.c requests.c ripple.c schedule.c strokes.c swell.c terrain.c trial.c water.c weather.c)
set_source_files_properties(outline.c polygon.c terrain.c PROPERTIES COMPILE_OPTIONS -O3)
file(GLOB shaders CONFIGURE_DEPENDS shaders/*)
embed(simulation server_shaders ${shaders})
target_link_libraries(simulation PUBLIC protocol common_gl PkgConfig::libuv ${CMAKE_DL_LIBS})

find_library(HTTP_PARSER http_parser REQUIRED)
add_library(network STATIC
  access.c accounts.c datagrams.c gate.c handshake.c http.c http_request.c http_response.c invitation.c listener.c metrics.c network.c osc.c outbox.c
  packet.c pages.c peer.c roster.c routes.c saver.c store.c ticker.c tls.c tls_tunnel.c transport.c tuio.c
  websocket.c websocket_server.c)
file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/scenes/*.json)
embed(network example_scenes ${scenes})
# web_files is the browser viewer as bytes to serve; no code of viewer/ is linked.
target_link_libraries(network PUBLIC simulation connection web_files PkgConfig::liblo PkgConfig::libqrencode Threads::Threads
  PkgConfig::openssl ${HTTP_PARSER})

add_library(fanout STATIC bus.c channel.c courier.c dial.c edge.c mirrors.c origin.c picture_cache.c proxy.c remote.c sessions.c uplink.c)
target_link_libraries(fanout PUBLIC network PkgConfig::libnats)

add_executable(pond-server config.c main.c opening.c watchdog.c)
target_link_libraries(pond-server PRIVATE fanout PkgConfig::libsystemd)
