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
// Fails if the certificate has expired, or is not yet valid.
bool tls_check_dates(const SSL_CTX *context, const struct tls_files *files, struct error *error);
// In seconds since 1970.
double tls_expiry(const SSL_CTX *context);
