// Where a server is.
#pragma once

#include "common/error.h"

#define URL_DEFAULT "127.0.0.1:8642"
enum {
    DEFAULT_PORT = 8642
};

struct url {
    bool tls;
    char host[256]; // without the brackets of an IPv6 address
    int port;
    char authority[272]; // host:port
    char path[512];      // of the WebSocket, with any query
};

// Takes host, host:port, http(s)://... or ws(s)://... Without a scheme the port defaults to Millpond's,
// and with one to the scheme's. "/ws" is added to a path that does not end in it.
bool url_parse(const char *text, struct url *url, struct error *error);
