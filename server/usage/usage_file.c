#include "server/usage/usage_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/file.h"
#include "common/thread.h"

#define FIRST_LINE "# Millpond usage, version "
#define SAVE_SECONDS 600.0
enum {
    USAGE_VERSION = 1,
    MAX_FILE_BYTES = 1 << 20,
};

static void set_aside(const char *path, const struct error *damage) {
    struct buffer aside = {0};
    buffer_printf(&aside, "%s.damaged", path);
    bool is_kept = rename(path, buffer_text(&aside)) == 0;
    log_error("the counts of use are damaged (%s): going on with the rest%s%s", damage->message,
              is_kept ? ", and keeping the file as " : "", is_kept ? buffer_text(&aside) : "");
    buffer_destroy(&aside);
}

static long read_version(const char *text) {
    bool has_version = strncmp(text, FIRST_LINE, strlen(FIRST_LINE)) == 0;
    return has_version ? strtol(text + strlen(FIRST_LINE), NULL, 10) : USAGE_VERSION;
}

void usage_file_open(struct usage_file *file, const char *folder, struct usage *usage) {
    buffer_printf(&file->path, "%s/usage.csv", folder);
    const char *path = buffer_text(&file->path);
    if (access(path, F_OK) != 0) {
        return;
    }
    struct buffer text = {0};
    struct error error;
    bool ok = file_read(path, MAX_FILE_BYTES, &text, &error);
    if (read_version(buffer_text(&text)) > USAGE_VERSION) {
        log_error("%s is from a later release, so it is left alone, and new counts are not kept", path);
        file->path.size = 0;
    } else if (!ok || !usage_read(usage, buffer_text(&text), &error)) {
        set_aside(path, &error);
        file->has_failed = true; // so that it is written again
    }
    buffer_destroy(&text);
}

static void write_text(void *argument) {
    struct usage_file *file = argument;
    struct error error;
    file->has_failed = !file_write((const char *)file->path.data, file->text.data, file->text.size, &error);
    if (file->has_failed) {
        log_error("the counts of use are not saved: %s", error.message);
    }
    buffer_destroy(&file->text);
    file->is_writing = false;
}

static void wait_for_thread(struct usage_file *file) {
    if (file->has_thread) {
        uv_thread_join(&file->thread);
    }
    file->has_thread = false;
}

// Returns whether there is anything to save.
static bool prepare_text(struct usage_file *file, const struct usage *usage) {
    if (!file->path.size || (file->revision == usage->revision && !file->has_failed)) {
        return false;
    }
    file->revision = usage->revision;
    buffer_printf(&file->text, FIRST_LINE "%d\n", USAGE_VERSION);
    usage_write(usage, 0, &file->text);
    return true;
}

void usage_file_follow(struct usage_file *file, const struct usage *usage, double now) {
    if (now >= file->next_save && !file->is_writing && prepare_text(file, usage)) {
        wait_for_thread(file);
        file->next_save = now + SAVE_SECONDS;
        file->is_writing = file->has_thread = true;
        thread_start(&file->thread, write_text, file);
    }
}

void usage_file_close(struct usage_file *file, const struct usage *usage) {
    wait_for_thread(file);
    if (prepare_text(file, usage)) {
        write_text(file);
    }
    buffer_destroy(&file->path);
}
