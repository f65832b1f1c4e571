#include "server/cluster/nats_connect.h"

#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/mem.h"
#include "protocol/client/url.h"

enum {
    MAX_SERVERS = 16,
    FIRST_DECODING_VERSION = 0x030900,
};

// The URL is left out of these, since it may hold a password.
static void on_connected(natsConnection *connection, void *user) {
    (void)connection;
    (void)user;
    log_info("connected to NATS");
}

static void on_disconnected(natsConnection *connection, void *user) {
    (void)user;
    if (!natsConnection_IsClosed(connection)) {
        log_info("lost the connection to NATS: trying again");
    }
}

static void on_trouble(natsConnection *connection, natsSubscription *subscription, natsStatus status,
                       void *user) {
    (void)subscription;
    (void)user;
    const char *cause = NULL;
    natsConnection_GetLastError(connection, &cause);
    log_error("NATS: %s", cause && *cause ? cause : natsStatus_GetText(status));
}

// libnats undoes percent escapes from version 3.9 on, and then refuses a % that starts none. Before that it
// takes them as they stand. This gives it a user or password in the form that it will read as meant.
static void append_login(struct buffer *out, const char *text, size_t size, bool literal) {
    struct buffer meant = {0};
    if (literal) {
        buffer_append(&meant, text, size);
    } else {
        url_decode(text, size, &meant);
    }
    bool decodes = nats_GetVersionNumber() >= FIRST_DECODING_VERSION;
    for (size_t i = 0; i < meant.size; i++) {
        buffer_printf(out, decodes ? "%%%02X" : "%c", meant.data[i]);
    }
    buffer_destroy(&meant);
}

static const char *rewrite_url(const char *url, bool literal, struct buffer *out) {
    const char *host = strrchr(url, '@');
    if (!host) {
        return url;
    }
    const char *scheme_end = strstr(url, "://");
    const char *user = scheme_end && scheme_end < host ? scheme_end + strlen("://") : url;
    const char *colon = memchr(user, ':', host - user);
    buffer_append(out, url, user - url);
    append_login(out, user, (colon ? colon : host) - user, literal);
    if (colon) {
        buffer_printf(out, ":");
        append_login(out, colon + 1, host - colon - 1, literal);
    }
    buffer_printf(out, "%s", host);
    return buffer_text(out);
}

static natsStatus set_servers(natsOptions *options, const char *urls, bool literal) {
    char *copy = mem_copy(urls, strlen(urls) + 1);
    struct buffer rewritten[MAX_SERVERS] = {0};
    const char *servers[MAX_SERVERS];
    int count = 0;
    char *rest = copy;
    for (char *url; count < MAX_SERVERS && (url = strtok_r(rest, ", ", &rest)); count++) {
        servers[count] = rewrite_url(url, literal, &rewritten[count]);
    }
    bool fits = count && !strtok_r(rest, ", ", &rest);
    natsStatus status = fits ? natsOptions_SetServers(options, servers, count) : NATS_INVALID_ARG;
    for (int i = 0; i < count; i++) {
        buffer_destroy(&rewritten[i]);
    }
    free(copy);
    return status;
}

static natsStatus set_options(natsOptions *options, const struct nats_options *given) {
    nats_SetMessageDeliveryPoolSize(1); // one thread keeps the order across subjects
    natsOptions_UseGlobalMessageDelivery(options, true);
    natsOptions_SetName(options, "millpond");
    natsOptions_SetNoEcho(options, true);
    natsOptions_SetSendAsap(options, true);
    natsOptions_SetMaxReconnect(options, -1);
    natsOptions_SetReconnectWait(options, 250);
    natsOptions_SetReconnectBufSize(options, 1);
    natsOptions_SetWriteDeadline(options, 1000);
    natsOptions_SetPingInterval(options, 1500);
    natsOptions_SetDisconnectedCB(options, on_disconnected, NULL);
    natsOptions_SetReconnectedCB(options, on_connected, NULL);
    natsOptions_SetErrorHandler(options, on_trouble, NULL);
    natsStatus status = set_servers(options, given->urls, false);
    if (!status && (given->ca || given->cert || strstr(given->urls, "tls://"))) {
        status = natsOptions_SetSecure(options, true);
    }
    if (!status && given->ca) {
        status = natsOptions_LoadCATrustedCertificates(options, given->ca);
    }
    if (!status && given->cert) {
        status = natsOptions_LoadCertificatesChain(options, given->cert, given->key);
    }
    return !status && given->credentials
               ? natsOptions_SetUserCredentialsFromFiles(options, given->credentials, NULL)
               : status;
}

natsConnection *nats_connect(const struct nats_options *given, struct error *error) {
    natsConnection *connection = NULL;
    natsOptions *options = NULL;
    natsStatus status = natsOptions_Create(&options);
    status = status ? status : set_options(options, given);
    status = status ? status : natsConnection_Connect(&connection, options);
    // A password may hold what only looks like an escape.
    if (status == NATS_CONNECTION_AUTH_FAILED && strchr(given->urls, '%')) {
        set_servers(options, given->urls, true);
        status = natsConnection_Connect(&connection, options);
    }
    if (status == NATS_NO_SERVER || status == NATS_TIMEOUT || status == NATS_IO_ERROR ||
        status == NATS_SYS_ERROR) {
        log_info("NATS cannot be reached yet: trying again");
        natsOptions_SetRetryOnFailedConnect(options, true, on_connected, NULL);
        status = natsConnection_Connect(&connection, options);
    }
    natsOptions_Destroy(options);
    if (status == NATS_OK) {
        on_connected(NULL, NULL);
    } else if (status == NATS_INVALID_ARG) {
        error_format(error, ERROR_BAD_REQUEST,
                     "--nats must be 1 to %d URLs like nats://host:4222, with commas between", MAX_SERVERS);
    } else if (status != NATS_NOT_YET_CONNECTED) {
        const char *cause = nats_GetLastError(NULL);
        const char *after_place = cause ? strstr(cause, "): ") : NULL; // in libnats's own source
        error_format(error, ERROR_UNAVAILABLE,
                     "cannot use NATS (%s): check --nats, and its credentials and certificates",
                     after_place ? after_place + strlen("): ") : natsStatus_GetText(status));
    }
    return connection;
}
