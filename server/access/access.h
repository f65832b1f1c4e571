// Who may do what: tokens, and the web sites and host names that are the pond's own.
#pragma once

#include "common/options.h"
#include "protocol/client/url.h"
#include "protocol/commands/batch.h"

struct access_spec {
    int public_role; // 0 chooses by the rest; otherwise 1 + an enum role
    int udp_role;    // likewise
    struct texts origins, hosts;
    const char *public_url;
    const char *folder; // for tokens, or NULL for the user's own state folder
    bool exposed;       // other machines can connect
    bool trust_proxy;
    double max_per_address;
};

struct access {
    struct access_spec spec;
    enum role public_role, udp_role;
    char tokens[ROLE_NONE][NAME_MAX_BYTES + 1]; // "" for a role that has none
    struct url public_url;                      // with no host if there is none
};

// Makes the tokens that are needed and missing, and logs where they are.
bool access_init(struct access *access, const struct access_spec *spec, struct error *error);
// Takes the same time whichever of its bytes are right. While no tokens are in use, any will do.
bool access_role_of(const struct access *access, const char *token, enum role *role, struct error *error);

// `host` and `origin` are a request's headers, or "".
bool access_check_host(const struct access *access, const char *host, struct error *error);
bool access_check_origin(const struct access *access, const char *origin, const char *host,
                         struct error *error);
// Appends the sites that may embed the viewer, as a Content-Security-Policy has them.
void access_write_ancestors(const struct access *access, struct buffer *out);
