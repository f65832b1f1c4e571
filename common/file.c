#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool file_read(const char *path, size_t max_size, struct buffer *out, struct error *error) {
    bool is_stdin = strcmp(path, "-") == 0;
    FILE *file = is_stdin ? stdin : fopen(path, "rb");
    if (!file) {
        return error_set(error, ERROR_NOT_FOUND, "cannot open %s: %s", path, strerror(errno));
    }
    size_t total = 0;
    char chunk[16384];
    while (total <= max_size && !feof(file) && !ferror(file)) {
        size_t size = fread(chunk, 1, sizeof chunk, file);
        buffer_append(out, chunk, size);
        total += size;
    }
    int cause = ferror(file) ? errno : 0;
    if (!is_stdin) {
        fclose(file);
    }
    if (cause) {
        return error_set(error, ERROR_UNAVAILABLE, "cannot read %s: %s", path, strerror(cause));
    }
    return total <= max_size ||
           error_set(error, ERROR_TOO_LARGE, "%s is larger than the limit of %zu bytes", path, max_size);
}

// Pipes, devices and some file systems cannot be synced, and say so with EINVAL.
static bool make_lasting(int fd) {
    return fsync(fd) == 0 || errno == EINVAL;
}

static bool write_all(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file) {
        return false;
    }
    bool written = fwrite(data, 1, size, file) == size && fflush(file) == 0 && make_lasting(fileno(file));
    int cause = errno;
    bool closed = fclose(file) == 0;
    errno = written ? errno : cause;
    return closed && written;
}

char *file_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    struct buffer folder = {0};
    if (!slash) {
        buffer_printf(&folder, ".");
    } else if (slash == path) {
        buffer_printf(&folder, "/");
    } else {
        buffer_append(&folder, path, slash - path);
    }
    return buffer_text(&folder);
}

// A new name lasts only once its folder is on the disk.
static bool sync_folder(const char *path) {
    char *folder = file_folder(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    free(folder);
    bool ok = fd < 0 || make_lasting(fd);
    if (fd >= 0) {
        close(fd);
    }
    return ok;
}

bool file_write(const char *path, const void *data, size_t size, struct error *error) {
    struct stat status;
    struct buffer draft = {0};
    bool ok;
    if (lstat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        ok = write_all(path, data, size); // renaming would replace the link, pipe or device itself
    } else {
        buffer_printf(&draft, "%s.%d.part", path, (int)getpid());
        ok = write_all(buffer_text(&draft), data, size) && rename(buffer_text(&draft), path) == 0 &&
             sync_folder(path);
    }
    if (!ok) {
        error_format(error, ERROR_UNAVAILABLE, "cannot write %s: %s", path, strerror(errno));
        if (draft.size) {
            remove(buffer_text(&draft));
        }
    }
    buffer_destroy(&draft);
    return ok;
}

void file_make_folder(const char *folder) {
    char path[PATH_MAX];
    for (const char *end = strchr(folder, '/'); end; end = strchr(end + 1, '/')) {
        snprintf(path, sizeof path, "%.*s", (int)(end - folder), folder);
        mkdir(path, 0755);
    }
    mkdir(folder, 0700);
}
