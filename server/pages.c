#include "server/pages.h"

#include "common/asset.h"
#include "common/mem.h"
#include "server/http.h"

// Each page file is there twice: as it is, and with ".gz" after its name.
extern const struct asset web_files[];
extern const struct asset example_scenes[];

static const char *type_of(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".wasm", "application/wasm"}};
    const char *ending = strrchr(name, '.');
    for (int i = 0; ending && i < COUNT_OF(types); i++) {
        if (strcmp(ending, types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return NULL;
}

static bool takes_gzip(struct lws *wsi) {
    char codings[128];
    return lws_hdr_copy(wsi, codings, sizeof codings, WSI_TOKEN_HTTP_ACCEPT_ENCODING) > 0 &&
           strstr(codings, "gzip");
}

bool pages_file(struct peer *peer, const char *name) {
    bool packed = takes_gzip(peer->wsi);
    char stored[64];
    snprintf(stored, sizeof stored, "%s%s", name, packed ? ".gz" : "");
    const struct asset *file = asset_find(web_files, stored);
    if (!file || !type_of(name)) {
        return false;
    }
    buffer_printf(&peer->http.headers,
                  "%sVary: Accept-Encoding\r\nReferrer-Policy: no-referrer\r\n"
                  "Content-Security-Policy: default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; "
                  "connect-src 'self' ws: wss:; img-src data: blob:; base-uri 'none'; frame-ancestors ",
                  packed ? "Content-Encoding: gzip\r\n" : "");
    if (strcmp(name, "admin.html") == 0) {
        buffer_printf(&peer->http.headers, "'none'");
    } else {
        access_write_ancestors(peer->all->access, &peer->http.headers);
    }
    buffer_printf(&peer->http.headers, "\r\n");
    struct buffer body = {0};
    buffer_append(&body, file->data, file->size);
    http_answer(peer, HTTP_STATUS_OK, type_of(name), &body);
    return true;
}

void pages_viewer(struct peer *peer) {
    pages_file(peer, "index.html");
}

void pages_admin(struct peer *peer) {
    pages_file(peer, "admin.html");
}

void pages_examples(struct peer *peer) {
    struct buffer body = {0};
    for (const struct asset *scene = example_scenes; scene->name; scene++) {
        buffer_printf(&body, "%c\"%.*s\":%s", body.size ? ',' : '{', (int)strcspn(scene->name, "."),
                      scene->name, scene->data);
    }
    buffer_printf(&body, "}");
    http_answer(peer, HTTP_STATUS_OK, "application/json", &body);
}
