// The server's certificate and key. Belongs to the network thread.
#pragma once

#include <openssl/ssl.h>

#include "common/error.h"

// Both NULL for none.
struct tls_files {
    const char *cert, *key;
};

// Returns NULL on failure. Connections keep a context alive, so it may be freed with SSL_CTX_free at any
// time.
SSL_CTX *tls_load(const struct tls_files *files, struct error *error);
