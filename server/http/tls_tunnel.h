// libwebsockets can adopt a socket, but not a TLS session. So it is given one end of a socket pair, and a
// tunnel copies between the other end and the client. Belongs to the network thread.
#pragma once

#include <uv.h>

#include "server/http/transport.h"

// Takes `client` over, and sets the socket for libwebsockets. Returns NULL if descriptors have run out.
struct tls_tunnel *tls_tunnel_create(uv_loop_t *loop, struct transport *client, int *inner_socket);
// Once the inner socket is being closed. The tunnel passes on what is left for up to a second, and frees
// itself.
void tls_tunnel_release(struct tls_tunnel *tunnel);
