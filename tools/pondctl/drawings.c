#include "tools/pondctl/drawings.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "protocol/pictures/picture.h"
#include "protocol/pictures/picture_file.h"

enum {
    HEAD_BYTES = 65536, // in which a file shows its kind
    PIECE_BYTES = 65536,
};

static bool has_mark(const struct buffer *bytes, const char *mark) {
    return bytes->size &&
           memmem(bytes->data, bytes->size < HEAD_BYTES ? bytes->size : HEAD_BYTES, mark, strlen(mark));
}

// Puts in `out` what the program prints, up to just over the limit for a picture.
static bool run(const char *const *arguments, const char *package, struct buffer *out, struct error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot run %s: %s", arguments[0], strerror(errno));
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    pid_t child;
    int failure = posix_spawnp(&child, arguments[0], &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    out->size = 0;
    uint8_t piece[PIECE_BYTES];
    for (ssize_t count; (count = read(ends[0], piece, sizeof piece)) > 0;) {
        buffer_append(out, piece, out->size <= PICTURE_MAX_BYTES ? count : 0);
    }
    close(ends[0]);
    if (failure) {
        return error_set(error, ERROR_UNAVAILABLE, "drawing it needs %s (%s): install the package %s",
                         arguments[0], strerror(failure), package);
    }
    int status = -1;
    waitpid(child, &status, 0);
    return status == 0 || error_set(error, ERROR_BAD_REQUEST, "%s cannot draw it", arguments[0]);
}

static bool draw(const char *path, bool is_pdf, int side, struct buffer *png, struct error *error) {
    char pixels[16];
    snprintf(pixels, sizeof pixels, "%d", side);
    if (is_pdf) { // whose hairlines would otherwise come out pale
        return run((const char *const[]){"pdftoppm", "-png", "-singlefile", "-cropbox", "-thinlinemode",
                                         "solid", "-scale-to", pixels, path, NULL},
                   "poppler-utils", png, error);
    }
    return run((const char *const[]){"rsvg-convert", "--keep-aspect-ratio", "--width", pixels, "--height",
                                     pixels, path, NULL},
               "librsvg2-bin", png, error);
}

bool drawings_convert(const char *path, struct buffer *bytes, struct error *error) {
    const bool is_pdf = has_mark(bytes, "%PDF-");
    if (picture_file_format(bytes->data, bytes->size) != PICTURE_OTHER ||
        (!is_pdf && !has_mark(bytes, "<svg"))) {
        return true;
    }
    struct buffer name = {0};
    buffer_printf(&name, "%s%s", *path == '/' ? "" : "./", path); // so that it is no option
    int side = PICTURE_FULL_SIDE;
    bool ok = draw(buffer_text(&name), is_pdf, side, bytes, error);
    while (ok && bytes->size > PICTURE_MAX_BYTES) {
        side /= 2;
        ok = draw(buffer_text(&name), is_pdf, side, bytes, error);
    }
    buffer_destroy(&name);
    return ok || error_at(error, "%s", path);
}
