#include "server/web/join_url.h"

#include <ifaddrs.h>
#include <net/if.h>
#include <qrencode.h>
#include <string.h>
#include <unistd.h>

#include "common/log.h"

enum {
    QUIET_MODULES = 4
};

// Bridges for containers and virtual machines have addresses too, but no phone is on them.
static int merit(const struct ifaddrs *face) {
    if (!face->ifa_addr || face->ifa_addr->sa_family != AF_INET || !(face->ifa_flags & IFF_RUNNING) ||
        (face->ifa_flags & IFF_LOOPBACK)) {
        return 0;
    }
    return strchr("ew", face->ifa_name[0]) ? 2 : 1; // Ethernet or wireless
}

static void find_own_address(char address[INET_ADDRSTRLEN]) {
    struct ifaddrs *all;
    if (getifaddrs(&all) != 0) {
        return;
    }
    int best = 0;
    for (const struct ifaddrs *face = all; face; face = face->ifa_next) {
        if (merit(face) > best) {
            best = merit(face);
            uv_ip4_name((const struct sockaddr_in *)face->ifa_addr, address, INET_ADDRSTRLEN);
        }
    }
    freeifaddrs(all);
}

void join_url_find(const struct listener *listener, bool tls, struct buffer *url) {
    char own[INET_ADDRSTRLEN] = "";
    const char *host = listener->address;
    if (strcmp(host, "0.0.0.0") == 0 || strcmp(host, "[::]") == 0) {
        find_own_address(own);
        host = own;
    }
    if (*host && !listener->loopback) {
        buffer_printf(url, "%s://%s:%d/", tls ? "https" : "http", host, listener->port);
    }
}

static bool is_dark(const QRcode *code, int x, int y) {
    return x >= 0 && y >= 0 && x < code->width && y < code->width && (code->data[y * code->width + x] & 1);
}

// Two rows to a line. The blocks are the light modules, which suits a dark terminal; where it can, it
// makes the terminal dark.
static void print_code(const QRcode *code) {
    static const char *const blocks[] = {"\u2588", "\u2584", "\u2580", " "};
    bool colours = isatty(STDERR_FILENO);
    struct buffer text = {0};
    for (int y = -QUIET_MODULES; y < code->width + QUIET_MODULES; y += 2) {
        buffer_printf(&text, "%s", colours ? "\033[97;40m" : "");
        for (int x = -QUIET_MODULES; x < code->width + QUIET_MODULES; x++) {
            buffer_printf(&text, "%s", blocks[is_dark(code, x, y) + 2 * is_dark(code, x, y + 1)]);
        }
        buffer_printf(&text, "%s\n", colours ? "\033[0m" : "");
    }
    fputs(buffer_text(&text), stderr);
    buffer_destroy(&text);
}

bool join_url_draw(const char *url, struct buffer *svg, struct error *error) {
    QRcode *code = *url ? QRcode_encodeString8bit(url, 0, QR_ECLEVEL_M) : NULL;
    if (!code) {
        return error_set(
            error, ERROR_NOT_FOUND,
            "phones have no address to join at: start the server with --listen 0.0.0.0, or --public-url");
    }
    int side = code->width + 2 * QUIET_MODULES;
    buffer_printf(svg,
                  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' shape-rendering='crispEdges'>"
                  "<rect width='100%%' height='100%%' fill='#fff'/><path d='",
                  side, side);
    for (int y = 0; y < code->width; y++) {
        for (int x = 0; x < code->width; x++) {
            if (is_dark(code, x, y)) {
                buffer_printf(svg, "M%d %dh1v1h-1z", x + QUIET_MODULES, y + QUIET_MODULES);
            }
        }
    }
    buffer_printf(svg, "'/></svg>\n");
    QRcode_free(code);
    return true;
}

void join_url_print(const struct listener *listener, const char *url) {
    if (!*url) {
        log_info("%s",
                 listener->loopback
                     ? "only this machine can connect: --listen 0.0.0.0 lets phones in, and prints a QR code"
                     : "this machine has no network address yet: --public-url says where phones can join");
        return;
    }
    log_info("phones can join at %s", url);
    QRcode *code = QRcode_encodeString8bit(url, 0, QR_ECLEVEL_M);
    if (code) {
        print_code(code);
        QRcode_free(code);
    }
}
