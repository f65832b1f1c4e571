#include "server/cluster/nats_probe.h"

#include <netinet/in.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    ANSWER_MS = 3000
};

// Of a TCP socket, or else -1.
static int port_of(int descriptor) {
    int protocol = 0;
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address = {0};
    if (getsockopt(descriptor, SOL_SOCKET, SO_PROTOCOL, &protocol, &(socklen_t){sizeof protocol}) != 0 ||
        protocol != IPPROTO_TCP || getsockname(descriptor, &address.any, &(socklen_t){sizeof address}) != 0) {
        return -1;
    }
    return ntohs(address.any.sa_family == AF_INET6 ? address.v6.sin6_port : address.v4.sin_port);
}

// Returns -1 if it is not connected.
static int own_port(natsConnection *connection) {
    char *address = NULL;
    int port = -1;
    natsStatus status = natsConnection_GetLocalIPAndPort(connection, &address, &port);
    free(address);
    return status == NATS_OK ? port : -1;
}

// Debian 12's libnats has no call for breaking a connection, and tells only its socket's port.
void nats_probe(natsConnection *connection) {
    const int port = own_port(connection);
    if (port < 0 || natsConnection_FlushTimeout(connection, ANSWER_MS) != NATS_TIMEOUT ||
        own_port(connection) != port) {
        return;
    }
    for (int descriptor = 0, end = getdtablesize(); descriptor < end; descriptor++) {
        if (port_of(descriptor) == port) {
            shutdown(descriptor, SHUT_RDWR);
        }
    }
}
