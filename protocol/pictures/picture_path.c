#include "protocol/pictures/picture_path.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#include "common/file.h"
#include "protocol/formats/base64.h"

static picture_path_converter *convert;

void picture_path_convert_with(picture_path_converter *converter) {
    convert = converter;
}

bool picture_path_is_url(const char *text) {
    return strncmp(text, "data:", strlen("data:")) == 0;
}

static bool read_url(const char *url, struct buffer *bytes, struct error *error) {
    const char *start = strstr(url, ";base64,");
    if (!start || !base64_decode(start + strlen(";base64,"), bytes)) {
        return error_set(error, ERROR_WRONG_TYPE,
                         "a data: URL must go on with image/png;base64, and valid base64");
    }
    return bytes->size <= PICTURE_MAX_BYTES ||
           error_set(error, ERROR_TOO_LARGE, "the picture is larger than the limit of %d bytes",
                     PICTURE_MAX_BYTES);
}

// A lone backslash before one of five letters is an escape to JSON, as in "photos\new.png". That is undone
// too.
static void write_with_slashes(const char *name, struct buffer *out) {
    static const char escaped[] = "\b\f\n\r\t";
    for (; *name; name++) {
        const char *escape = strchr(escaped, *name);
        if (escape) {
            buffer_printf(out, "/%c", "bfnrt"[escape - escaped]);
        } else {
            buffer_printf(out, "%c", *name == '\\' ? '/' : *name);
        }
    }
}

static bool is_on_windows_drive(const char *name) {
    return (isalpha((unsigned char)name[0]) && name[1] == ':') || strncmp(name, "\\\\", 2) == 0;
}

static bool read_file(const char *name, const char *folder, struct buffer *bytes, struct error *error) {
    struct buffer path = {0};
    if (*name != '/') {
        buffer_printf(&path, "%s/", folder);
    }
    size_t start = path.size;
    buffer_printf(&path, "%s", name);
    if (access(buffer_text(&path), F_OK) != 0) {
        path.size = start;
        write_with_slashes(name, &path);
    }
    bool ok = file_read(buffer_text(&path), PICTURE_MAX_BYTES, bytes, error);
    if (!ok && error->code == ERROR_NOT_FOUND && is_on_windows_drive(name)) {
        error_format(error, ERROR_NOT_FOUND,
                     "%s is a path on a Windows drive or share, which this computer cannot open: copy the "
                     "picture beside the scene, and give just its name",
                     buffer_text(&path) + start);
    }
    ok = ok && (!convert || convert(buffer_text(&path), bytes, error));
    buffer_destroy(&path);
    return ok;
}

bool picture_path_read(const char *text, const char *folder, struct buffer *bytes, struct error *error) {
    if (picture_path_is_url(text)) {
        return read_url(text, bytes, error);
    }
    if (!folder) {
        return error_set(
            error, ERROR_WRONG_TYPE,
            "the server opens no file for a message: use pondctl or /admin, which send the file, "
            "or send it as data:image/png;base64,...");
    }
    return read_file(text, folder, bytes, error);
}
