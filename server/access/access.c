#include "server/access/access.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <uv.h>

#include "common/file.h"
#include "common/log.h"

static bool make_token(const char *path, struct error *error) {
    uint8_t chance[20];
    if (uv_random(NULL, NULL, chance, sizeof chance, 0, NULL) != 0) {
        return error_set(error, ERROR_UNAVAILABLE, "the system gives no random numbers for a token");
    }
    struct buffer text = {0};
    for (size_t i = 0; i < sizeof chance; i++) {
        buffer_printf(&text, "%02x", chance[i]);
    }
    buffer_printf(&text, "\n");
    mode_t mask = umask(077); // no other thread makes files yet
    bool ok = file_write(path, text.data, text.size, error);
    umask(mask);
    buffer_destroy(&text);
    return ok;
}

static void find_folder(const struct access_spec *spec, struct buffer *folder) {
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    if (spec->folder) {
        buffer_printf(folder, "%s", spec->folder);
    } else if (state && *state) {
        buffer_printf(folder, "%s/millpond", state);
    } else {
        buffer_printf(folder, "%s/.local/state/millpond", home ? home : ".");
    }
}

static bool load_token(struct access *access, enum role role, const char *folder, struct error *error) {
    struct buffer text = {0};
    buffer_printf(&text, "%s/%s.token", folder, role_names[role]);
    const char *path = buffer_text(&text);
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool ok = true;
    if (exists && role == ROLE_CONTROL && access->spec.folder && !access->spec.public_role) {
        access->public_role = ROLE_TOUCH;
    }
    if (role < access->public_role) {
        file_make_folder(folder);
        if (exists && (status.st_mode & 077)) {
            chmod(path, 0600);
        }
        bool has_file = exists || make_token(path, error);
        ok = has_file ? url_read_token(path, access->tokens[role], error) : access->spec.folder != NULL;
        if (ok && has_file) {
            log_info("the %s role needs the token in %s", role_names[role], path);
        } else if (ok) { // the pond is better shown than not
            log_error("%s; so nobody can have the %s role", error->message, role_names[role]);
        }
    }
    buffer_destroy(&text);
    return ok;
}

bool access_init(struct access *access, const struct access_spec *spec, struct error *error) {
    // A public URL or a proxy means that strangers arrive by way of loopback.
    bool strangers = spec->exposed || spec->public_url || spec->trust_proxy || spec->hosts.count;
    *access = (struct access){.spec = *spec, .public_role = strangers ? ROLE_TOUCH : ROLE_CONTROL};
    if (spec->public_role) {
        access->public_role = spec->public_role - 1;
    }
    struct buffer folder = {0};
    find_folder(spec, &folder);
    bool ok = !spec->public_url || url_parse(spec->public_url, &access->public_url, error);
    for (enum role role = ROLE_CONTROL; ok && role < ROLE_NONE; role++) {
        ok = load_token(access, role, buffer_text(&folder), error);
    }
    buffer_destroy(&folder);
    bool open = access->public_role == ROLE_CONTROL && !strangers;
    access->udp_role = open ? ROLE_CONTROL : ROLE_TOUCH;
    if (spec->udp_role) {
        access->udp_role = spec->udp_role - 1;
    }
    return ok;
}

bool access_role_of(const struct access *access, const char *token, enum role *role, struct error *error) {
    char shown[NAME_MAX_BYTES + 2] = {0};
    memcpy(shown, token, strnlen(token, sizeof shown - 1));
    bool known = access->public_role == ROLE_CONTROL;
    enum role found = ROLE_CONTROL;
    for (int each = ROLE_NONE - 1; each >= 0; each--) {
        volatile uint8_t difference = !*access->tokens[each];
        for (size_t i = 0; i < sizeof access->tokens[each]; i++) {
            difference |= (uint8_t)(access->tokens[each][i] ^ shown[i]);
        }
        found = difference ? found : (enum role)each;
        known |= !difference;
    }
    *role = known ? found : *role;
    return known || error_set(error, ERROR_UNAUTHORIZED, "the token is wrong");
}

static bool is_own_name(const char *name) {
    char own[UV_MAXHOSTNAMESIZE];
    size_t size = sizeof own;
    struct in6_addr address;
    return inet_pton(AF_INET, name, &address) == 1 || inet_pton(AF_INET6, name, &address) == 1 ||
           strcasecmp(name, "localhost") == 0 ||
           (uv_os_gethostname(own, &size) == 0 && strncasecmp(name, own, size) == 0 &&
            (!name[size] || strcasecmp(name + size, ".local") == 0));
}

// A site that points its own name at this machine is then, to a browser, the same site as the pond.
bool access_check_host(const struct access *access, const char *host, struct error *error) {
    struct url url;
    bool ok = !*host;
    if (!ok && url_parse(host, &url, error)) {
        ok = is_own_name(url.host) || strcasecmp(url.host, access->public_url.host) == 0;
        for (int i = 0; i < access->spec.hosts.count; i++) {
            ok |= strcasecmp(url.host, access->spec.hosts.text[i]) == 0;
        }
    }
    return ok || error_set(error, ERROR_FORBIDDEN,
                           "the server does not go by the name in the Host header: give it --allow-host");
}

static bool same_site(const struct url *a, const struct url *b) {
    return a->tls == b->tls && strcasecmp(a->authority, b->authority) == 0;
}

bool access_check_origin(const struct access *access, const char *origin, const char *host,
                         struct error *error) {
    const char *site = strstr(origin, "://");
    struct url url;
    struct url allowed;
    bool readable = site && url_parse(origin, &url, error);
    bool ok =
        !*origin ||
        (readable && (strcasecmp(site + strlen("://"), host) == 0 || same_site(&url, &access->public_url)));
    for (int i = 0; i < access->spec.origins.count; i++) {
        const char *each = access->spec.origins.text[i];
        ok |= strcmp(each, "*") == 0 ||
              (readable && url_parse(each, &allowed, error) && same_site(&url, &allowed));
    }
    return ok ||
           error_set(
               error, ERROR_FORBIDDEN,
               "the web site in the Origin header may not use this pond: give the server --allow-origin");
}

void access_write_ancestors(const struct access *access, struct buffer *out) {
    buffer_printf(out, "'self'");
    for (int i = 0; i < access->spec.origins.count; i++) {
        buffer_printf(out, " %s", access->spec.origins.text[i]);
    }
}
