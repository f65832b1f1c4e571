# Sockets, TLS and the HTTP protocol, with nothing of ponds.
add_library(http STATIC handshake.c http_request.c http_response.c listener.c tls.c tls_tunnel.c transport.c)
target_link_libraries(http PUBLIC jobs)
link_packages(http openssl)
find_library(HTTP_PARSER http_parser REQUIRED)
target_link_libraries(http PUBLIC ${HTTP_PARSER})
