# Sockets, TLS and the HTTP protocol, with nothing of ponds.
add_library(http STATIC handshake.c http_request.c http_response.c listener.c parser.c tls.c tls_tunnel.c
  transport.c)
target_link_libraries(http PUBLIC jobs)
link_packages(http openssl)
pkg_check_modules(libllhttp QUIET IMPORTED_TARGET libllhttp)
if(libllhttp_FOUND)
  target_link_libraries(http PUBLIC PkgConfig::libllhttp)
  target_compile_definitions(http PUBLIC HAVE_LLHTTP)
else()
  find_library(HTTP_PARSER http_parser REQUIRED)
  target_link_libraries(http PUBLIC ${HTTP_PARSER})
endif()
