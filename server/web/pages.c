#include "server/web/pages.h"

#include <stdio.h>
#include <string.h>

#include "common/asset.h"
#include "common/mem.h"

// Each page file is there twice: as it is, and with ".gz" after its name.
extern const struct asset web_files[];
extern const struct asset example_scenes[];

static const char *type_of(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".wasm", "application/wasm"},
                                           {".webp", "image/webp"}};
    const char *ending = strrchr(name, '.');
    for (int i = 0; ending && i < COUNT_OF(types); i++) {
        if (strcmp(ending, types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return NULL;
}

bool pages_answer_file(const char *name, const struct http_request *request, const struct access *access,
                       struct http_response *response) {
    bool packed = http_request_lists(request, HEADER_ACCEPT_ENCODING, "gzip");
    char stored[64];
    snprintf(stored, sizeof stored, "%s%s", name, packed ? ".gz" : "");
    const struct asset *file = asset_find(web_files, stored);
    if (!file || !type_of(name)) {
        return false;
    }
    // Safari before 16 runs WebAssembly only with 'unsafe-eval'. The page that holds the control token goes
    // without.
    bool is_admin = strcmp(name, "admin.html") == 0;
    buffer_printf(
        &response->headers,
        "%sVary: Accept-Encoding\r\nReferrer-Policy: no-referrer\r\n"
        "Content-Security-Policy: default-src 'self'; script-src 'self' 'wasm-unsafe-eval'%s; "
        "connect-src 'self' ws: wss:; img-src 'self' data: blob:; base-uri 'none'; frame-ancestors ",
        packed ? "Content-Encoding: gzip\r\n" : "", is_admin ? "" : " 'unsafe-eval'");
    if (is_admin) {
        buffer_printf(&response->headers, "'none'");
    } else {
        access_write_ancestors(access, &response->headers);
    }
    buffer_printf(&response->headers, "\r\n");
    buffer_append(&response->body, file->data, file->size);
    http_response_accept(response, type_of(name));
    return true;
}

void pages_write_examples(struct buffer *out) {
    for (const struct asset *scene = example_scenes; scene->name; scene++) {
        buffer_printf(out, "%c\"%.*s\":%s", scene == example_scenes ? '{' : ',',
                      (int)strcspn(scene->name, "."), scene->name, scene->data);
    }
    buffer_printf(out, "}");
}
