#include "server/peers/admission.h"

#include <arpa/inet.h>
#include <string.h>
#include <strings.h>

#include "common/clock.h"

bool admission_enter(struct peer *peer, const char *address) {
    const struct access *access = peer->all->access;
    struct account *account = accounts_enter(&peer->all->accounts, address, clock_now());
    if (peer->account) {
        accounts_leave(peer->account, clock_now());
    }
    if (!peer->account || account != peer->account) { // a proxy sends many visitors down one connection
        peer->commands = peer->keyframes = (struct token_bucket){0};
    }
    peer->account = account;
    peer->sender.budget.parent = &account->budget;
    snprintf(peer->address, sizeof peer->address, "%s", address);
    return access->public_role == ROLE_CONTROL || account->connections <= access->spec.max_per_address;
}

bool admission_check_room(const struct peer *peer, struct error *error) {
    if (peer->over_limit == ERROR_BUSY) {
        return error_set(error, ERROR_BUSY, "this address is at its limit of %.0f connections",
                         peer->all->access->spec.max_per_address);
    }
    return !peer->over_limit || error_set(error, ERROR_UNAVAILABLE,
                                          "the pond is at its limit of %d connections", peer->all->limit);
}

// Some proxies add a port, as in 192.0.2.7:50123 and [2001:db8::7]:50123.
static bool read_address(const char *text, char address[INET6_ADDRSTRLEN]) {
    size_t size = strlen(text);
    if (*text == '[') {
        size = strcspn(++text, "]");
    } else if (strchr(text, ':') == strrchr(text, ':')) {
        size = strcspn(text, ":");
    }
    snprintf(address, INET6_ADDRSTRLEN, "%.*s", (int)size, text);
    struct in6_addr bytes;
    return inet_pton(AF_INET, address, &bytes) == 1 || inet_pton(AF_INET6, address, &bytes) == 1;
}

// The proxy puts the address that it saw last; any before it are the client's own claims.
static void follow_proxy(struct peer *peer, const char *addresses) {
    const char *comma = strrchr(addresses, ',');
    const char *last = comma ? comma + 1 : addresses;
    char address[INET6_ADDRSTRLEN];
    if (read_address(last + strspn(last, " \t"), address) && !admission_enter(peer, address) &&
        !peer->over_limit) {
        peer->over_limit = ERROR_BUSY;
    }
}

bool admission_check_request(struct peer *peer, const struct http_request *request, bool changes_things,
                             struct http_response *response, struct error *error) {
    const struct access *access = peer->all->access;
    const char *host = http_request_header(request, HEADER_HOST);
    const char *origin = http_request_header(request, HEADER_ORIGIN);
    const char *credentials = http_request_header(request, HEADER_AUTHORIZATION);
    peer->role = access->public_role;
    // Other schemes are a proxy's business.
    peer->has_token = strncasecmp(credentials, "Bearer ", strlen("Bearer ")) == 0;
    if (!access_check_host(access, host, error)) {
        return false;
    }
    if (access->spec.trust_proxy) {
        follow_proxy(peer, http_request_header(request, HEADER_FORWARDED_FOR));
    }
    bool welcome = access_check_origin(access, origin, host, error);
    if (welcome && *origin && !strpbrk(origin, "\r\n")) {
        buffer_printf(&response->headers, "Access-Control-Allow-Origin: %s\r\n", origin);
    }
    return (welcome || !changes_things) &&
           (!peer->has_token || access_role_of(access, credentials + strlen("Bearer "), &peer->role, error));
}

bool admission_refuse(const struct peer *peer, struct error *error) {
    if (error->code == ERROR_FORBIDDEN && !peer->has_token) {
        error->code = ERROR_UNAUTHORIZED;
    }
    return false;
}

bool admission_require(const struct peer *peer, enum role role, const char *what, struct error *error) {
    return role_check(peer->role, role, what, error) || admission_refuse(peer, error);
}
