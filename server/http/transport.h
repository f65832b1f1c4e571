// A non-blocking socket, with or without TLS. Nothing here waits.
#pragma once

#include <openssl/ssl.h>
#include <stdbool.h>

enum {
    // Read this much at a time. It is TLS's largest record, so none stays hidden from the loop inside
    // OpenSSL.
    TRANSPORT_READ_SIZE = 16384,
};

// What a read or write returns when it is not a number of bytes.
enum {
    TRANSPORT_AGAIN = 0,
    TRANSPORT_ENDED = -1, // the other side will send no more, but may still listen
    TRANSPORT_FAILED = -2,
};

struct transport {
    int socket;
    SSL *tls;        // or NULL
    bool tls_failed; // after which OpenSSL must not be asked to say goodbye
    // UV_READABLE or UV_WRITABLE: what each must wait for. TLS may need to write in order to read.
    int read_event, write_event;
};

// Takes the socket over. `tls` may be NULL.
void transport_init(struct transport *transport, int socket, SSL_CTX *tls);
int transport_read(struct transport *transport, void *data, size_t size);
// After TRANSPORT_AGAIN, the next write must start with the same bytes.
int transport_write(struct transport *transport, const void *data, size_t size);
// Tells the other side that nothing more will be written.
void transport_end(struct transport *transport);
// Without reading: TRANSPORT_ENDED, TRANSPORT_FAILED, or TRANSPORT_AGAIN while all is well.
int transport_check(const struct transport *transport);
void transport_destroy(struct transport *transport);
