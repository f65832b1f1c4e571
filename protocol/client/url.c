#include "protocol/client/url.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/file.h"
#include "common/mem.h"
#include "protocol/formats/text.h"

static bool refuse(const char *text, const char *cause, struct error *error) {
    return error_set(error, ERROR_BAD_REQUEST,
                     "the URL '%.200s' %s: write it like %s or https://pond.example/", text, cause,
                     URL_DEFAULT);
}

static const char *read_scheme(const char *text, struct url *url) {
    static const char *const schemes[] = {"http://", "ws://", "https://", "wss://"};
    for (int i = 0; i < COUNT_OF(schemes); i++) {
        if (strncasecmp(text, schemes[i], strlen(schemes[i])) == 0) {
            url->tls = i >= 2;
            url->port = url->tls ? 443 : 80;
            return text + strlen(schemes[i]);
        }
    }
    return strstr(text, "://") ? NULL : text;
}

static bool read_path(const char *path, struct url *url) {
    int size = (int)strcspn(path, "?#");
    const char *query = path + size;
    while (size && path[size - 1] == '/') {
        size--;
    }
    bool complete = size >= 3 && strncmp(path + size - 3, "/ws", 3) == 0;
    return snprintf(url->path, sizeof url->path, "%.*s%s%.*s", size, path, complete ? "" : "/ws",
                    (int)strcspn(query, "#"), query) < (int)sizeof url->path;
}

bool url_parse(const char *text, struct url *url, struct error *error) {
    *url = (struct url){.port = DEFAULT_PORT};
    for (const char *c = text; *c; c++) {
        if ((unsigned char)*c <= ' ') {
            return refuse(text, "holds a space or control character", error);
        }
    }
    const char *at = read_scheme(text, url);
    if (!at) {
        return refuse(text, "must start with http, https, ws or wss, if with anything", error);
    }
    bool brackets = *at == '[';
    size_t size = strcspn(at += brackets, brackets ? "]" : ":/?#");
    if (!size || size >= sizeof url->host || (brackets && !at[size])) {
        return refuse(text, "has no usable host", error);
    }
    memcpy(url->host, at, size);
    at += size + brackets;
    if (*at == ':') {
        size = strspn(++at, "0123456789");
        url->port = size && size < 6 ? (int)strtol(at, NULL, 10) : 0;
        at += size;
    }
    if (url->port < 1 || url->port > 65535 || (*at && !strchr("/?#", *at))) {
        return refuse(text, "needs a port from 1 to 65535", error);
    }
    snprintf(url->authority, sizeof url->authority, brackets ? "[%s]:%d" : "%s:%d", url->host, url->port);
    return read_path(at, url) || refuse(text, "is too long", error);
}

void url_decode(const char *text, size_t size, struct buffer *out) {
    for (size_t i = 0; i < size; i++) {
        long escaped = 0;
        if (text[i] == '%' && i + 2 < size && isxdigit((uint8_t)text[i + 1]) &&
            isxdigit((uint8_t)text[i + 2])) {
            escaped = strtol((const char[]){text[i + 1], text[i + 2], '\0'}, NULL, 16);
        }
        if (escaped) {
            buffer_put_uint(out, escaped, 1);
            i += 2;
        } else {
            buffer_append(out, text + i, 1);
        }
    }
}

bool url_read_token(const char *path, char token[65], struct error *error) {
    const char *variable = getenv("MILLPOND_TOKEN");
    struct buffer file = {0};
    struct buffer text = {0};
    buffer_printf(&text, "%s", !path && variable ? variable : "");
    bool ok =
        !path || (file_read(path, 1024, &file, error) && text_decode(file.data, file.size, &text, error));
    const char *start = buffer_text(&text) + strspn(buffer_text(&text), " \t\r\n");
    size_t size = strcspn(start, " \t\r\n");
    if (ok && (path || size) && (size < 16 || size > 64 || start[size + strspn(start + size, " \t\r\n")])) {
        ok = error_set(error, ERROR_BAD_REQUEST, "%s must hold a token: one word of 16 to 64 bytes",
                       path ? path : "MILLPOND_TOKEN");
    }
    snprintf(token, 65, "%.*s", ok ? (int)size : 0, start);
    buffer_destroy(&file);
    buffer_destroy(&text);
    return ok;
}

bool url_prepare(const char *text, const char *token_file, const char *ca, struct url *url,
                 struct error *error) {
    struct buffer certificates = {0};
    bool ok = url_parse(text, url, error) && url_read_token(token_file, url->token, error) &&
              (!ca || file_read(ca, 16 << 20, &certificates, error));
    buffer_destroy(&certificates);
    url->ca = ca;
    return ok;
}
