#include "server/state/spare_pictures.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/commands/field_json.h"

struct spare {
    char name[NAME_MAX + 1];
    size_t size;
    double written;
};

static int compare_newest_first(const void *first, const void *second) {
    const struct spare *a = first;
    const struct spare *b = second;
    return (a->written < b->written) - (a->written > b->written);
}

static void list_spares(DIR *folder, int descriptor, const char *needed, struct buffer *list) {
    for (const struct dirent *file; (file = readdir(folder));) {
        struct stat status;
        if (strncmp(file->d_name, PICTURE_PREFIX, strlen(PICTURE_PREFIX)) == 0 &&
            !strstr(needed, file->d_name) && fstatat(descriptor, file->d_name, &status, 0) == 0) {
            struct spare spare = {.size = status.st_size,
                                  .written =
                                      (double)status.st_mtim.tv_sec + 1e-9 * (double)status.st_mtim.tv_nsec};
            snprintf(spare.name, sizeof spare.name, "%s", file->d_name);
            buffer_append(list, &spare, sizeof spare);
        }
    }
}

void spare_pictures_trim(const char *folder, const char *needed, size_t most_bytes) {
    DIR *files = opendir(folder);
    if (!files) {
        return;
    }
    const int descriptor = dirfd(files);
    if (descriptor < 0) {
        closedir(files);
        return;
    }
    struct buffer list = {0};
    list_spares(files, descriptor, needed, &list);
    struct spare *spares = (struct spare *)list.data;
    const size_t count = list.size / sizeof *spares;
    if (count) {
        qsort(spares, count, sizeof *spares, compare_newest_first);
    }
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++) {
        bytes += spares[i].size;
        if (bytes > most_bytes || i >= MAX_PICTURES) {
            unlinkat(descriptor, spares[i].name, 0);
        }
    }
    closedir(files);
    buffer_destroy(&list);
}
