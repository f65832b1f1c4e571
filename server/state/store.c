#include "server/state/store.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/file.h"
#include "common/log.h"
#include "common/mem.h"
#include "protocol/pictures/picture.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/scene_file.h"
#include "server/state/spare_pictures.h"

static const char *const copies[] = {"scene.json", "scene.backup.json"};

static const char *path_of(const struct store *store, const char *name, char path[PATH_MAX]) {
    snprintf(path, PATH_MAX, "%s/%s", store->folder, name);
    return path;
}

bool store_open(struct store *store, const char *folder, struct error *error) {
    char path[PATH_MAX];
    store->folder = folder;
    file_make_folder(folder);
    store->lock = open(path_of(store, "lock", path), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    const int cause = store->lock < 0 ? errno : 0;
    if (cause) { // as after a fault of an SD card
        store->lock = open(path, O_RDONLY | O_CLOEXEC);
    }
    if (store->lock < 0) {
        store->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    }
    if (store->lock < 0) {
        return error_set(
            error, ERROR_UNAVAILABLE,
            "cannot keep the state in %s (%s): give --state a folder that this user can write to", folder,
            strerror(cause));
    }
    if (cause || access(folder, W_OK) != 0) {
        log_error("cannot write to the state folder %s (%s): starting from what is there, but changes will "
                  "not survive a restart",
                  folder, strerror(cause ? cause : errno));
    }
    if (flock(store->lock, LOCK_EX | LOCK_NB) != 0) {
        close(store->lock);
        return error_set(error, ERROR_CONFLICT,
                         "another pond-server keeps its state in %s: give each its own --state", folder);
    }
    return true;
}

// A file can be good JSON and still not be what was written.
static bool read_copy(const char *path, struct batch *batch, struct error *error) {
    if (!scene_file_read(path, batch, error)) {
        return false;
    }
    struct scene scene;
    scene_init(&scene);
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        if ((op_specs[command->op].traits & OP_IN_SCENE) && !scene_apply(&scene, command, 0, error)) {
            batch_blame(batch, i, error);
            return error_at(error, "%s", path);
        }
    }
    return (batch->is_scene && batch->count) || error_set(error, ERROR_BAD_JSON, "%s holds no scene", path);
}

static void set_aside(const char *path, const struct error *damage) {
    char aside[PATH_MAX + 32];
    int number = 1;
    do {
        snprintf(aside, sizeof aside, "%s.damaged-%d", path, number++);
    } while (access(aside, F_OK) == 0);
    log_error("the saved state is damaged (%s): using its backup%s%s", damage->message,
              rename(path, aside) == 0 ? ", and keeping the damaged file as " : ", beside ", aside);
}

bool store_load(const struct store *store, struct batch *batch, struct error *error) {
    char paths[2][PATH_MAX];
    bool has_first = access(path_of(store, copies[0], paths[0]), F_OK) == 0;
    bool has_backup = access(path_of(store, copies[1], paths[1]), F_OK) == 0;
    if (has_first ? read_copy(paths[0], batch, error) : !has_backup) {
        return true;
    }
    batch_destroy(batch);
    struct error second;
    if (!has_first || (has_backup && error->code != ERROR_TOO_NEW)) {
        if (read_copy(paths[1], batch, has_first ? &second : error)) {
            if (has_first) {
                set_aside(paths[0], error);
            }
            return true;
        }
    }
    return error_at(
        error,
        "the saved state cannot be read, and is left as it is (mend it, or move %s away to start afresh)",
        store->folder);
}

// Named by its contents, so that a file that is there needs no writing.
static void name_picture(const struct blob *picture, char name[NAME_MAX_BYTES + 1]) {
    snprintf(name, NAME_MAX_BYTES + 1, PICTURE_PREFIX "%08x%08x.%s", picture_of(picture)->id,
             libdeflate_adler32(1, picture->data, picture->size), picture_kind(picture));
}

static cJSON *write_with_file_names(const struct command *command) {
    return command_to_json_naming(command, name_picture);
}

static bool write_picture(const struct store *store, const struct blob *picture, struct error *error) {
    char name[NAME_MAX_BYTES + 1];
    name_picture(picture, name);
    char path[PATH_MAX];
    struct stat status;
    return (stat(path_of(store, name, path), &status) == 0 && (size_t)status.st_size == picture->size) ||
           file_write(path, picture->data, picture->size, error);
}

static bool write_pictures(const struct store *store, const struct command *command, struct error *error) {
    for (const struct field *field = op_specs[command->op].fields; field->name; field++) {
        const struct blob *picture = field_is_picture(field) ? *field_blob(field, &command->as) : NULL;
        if (picture && !write_picture(store, picture, error)) {
            return false;
        }
    }
    return true;
}

// The release goes in "about", since earlier ones would refuse a key of its own.
static void write_text(const struct scene *scene, struct buffer *text) {
    cJSON *file = scene_file_json(scene, write_with_file_names);
    cJSON_AddStringToObject(file, "about", "Saved by Millpond " MILLPOND_VERSION);
    json_flush(file, text);
    buffer_printf(text, "\n");
}

static bool write_copy(const struct store *store, int copy, const struct buffer *text, struct error *error) {
    char path[PATH_MAX];
    return file_write(path_of(store, copies[copy], path), text->data, text->size, error);
}

static bool write_all(const struct store *store, const struct scene *scene, const struct buffer *text,
                      struct error *error) {
    bool ok = write_pictures(store, &(struct command){.op = OP_LOOK, .as.look = scene->look}, error);
    for (int i = 0; ok && i < scene->item_count; i++) {
        ok = write_pictures(store, &scene->items[i], error);
    }
    return ok && write_copy(store, 0, text, error);
}

// Keeps those in `text` too.
static void remove_spares(const struct store *store, const struct buffer *text) {
    struct buffer needed = {0};
    buffer_append(&needed, text->data, text->size);
    bool is_known = true;
    for (int copy = 0; copy < COUNT_OF(copies); copy++) {
        char path[PATH_MAX];
        is_known &= access(path_of(store, copies[copy], path), F_OK) != 0 ||
                    file_read(path, SCENE_MAX_BYTES, &needed, &(struct error){0});
    }
    if (is_known) {
        spare_pictures_trim(store->folder, buffer_text(&needed), 0);
    }
    buffer_destroy(&needed);
}

bool store_save(const struct store *store, const struct scene *scene, struct error *error) {
    struct buffer text = {0};
    write_text(scene, &text);
    bool ok = write_all(store, scene, &text, &(struct error){0});
    if (!ok) {
        remove_spares(store, &text);
        ok = write_all(store, scene, &text, error);
    }
    buffer_destroy(&text);
    return ok;
}

// That a crash left behind.
static void remove_drafts(const struct store *store) {
    DIR *folder = opendir(store->folder);
    int descriptor = folder ? dirfd(folder) : -1;
    for (const struct dirent *file; descriptor >= 0 && (file = readdir(folder));) {
        const char *name = file->d_name;
        bool is_ours = strncmp(name, PICTURE_PREFIX, strlen(PICTURE_PREFIX)) == 0 ||
                       strncmp(name, "scene.", strlen("scene.")) == 0;
        if (is_ours && strstr(name, ".part")) {
            unlinkat(descriptor, name, 0);
        }
    }
    if (folder) {
        closedir(folder);
    }
}

bool store_back_up(const struct store *store, const struct scene *scene, struct error *error) {
    struct buffer text = {0};
    write_text(scene, &text);
    bool ok = write_copy(store, 1, &text, error);
    if (ok) {
        remove_drafts(store);
        spare_pictures_trim(store->folder, buffer_text(&text), MAX_PICTURE_MEMORY);
    } else {
        remove_spares(store, &text);
    }
    buffer_destroy(&text);
    return ok;
}

void store_tidy(const struct store *store) {
    remove_spares(store, &(struct buffer){0});
}

void store_close(struct store *store) {
    close(store->lock);
}
