// Where a server is.
#pragma once

#include "common/buffer.h"
#include "common/error.h"

#define URL_DEFAULT "127.0.0.1:8642"
#define WEBSOCKET_PROTOCOL "millpond"
enum {
    DEFAULT_PORT = 8642
};

struct url {
    bool tls;
    char host[256]; // without the brackets of an IPv6 address
    int port;
    char authority[272]; // host:port
    char path[512];      // of the WebSocket, with any query
    char token[65];      // to log in with, or ""
    const char *ca;      // a file of certificates to trust instead of the system's, or NULL
};

// Takes host, host:port, http(s)://... or ws(s)://... Without a scheme the port defaults to Millpond's,
// and with one to the scheme's. "/ws" is added to a path that does not end in it.
bool url_parse(const char *text, struct url *url, struct error *error);
// Appends the text with its percent escapes undone. A % that starts none, and %00, stay as they are.
void url_decode(const char *text, size_t size, struct buffer *out);
// Reads a token from its file. With no `path`, it takes $MILLPOND_TOKEN, or leaves the token empty.
bool url_read_token(const char *path, char token[65], struct error *error);

// For the option tables of clients.
#define URL_OPTIONS(token_file, ca_file)                                                                     \
    {"token-file", "FILE", "Log in with the token in this file, instead of $MILLPOND_TOKEN",                 \
     .text = (token_file)},                                                                                  \
    {                                                                                                        \
        "ca", "FILE", "For https and wss: trust these certificates, instead of the system's",                \
            .text = (ca_file)                                                                                \
    }
// Both steps, with those options' values.
bool url_prepare(const char *text, const char *token_file, const char *ca, struct url *url,
                 struct error *error);
