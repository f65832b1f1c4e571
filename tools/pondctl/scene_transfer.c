#include "tools/pondctl/scene_transfer.h"

#include <string.h>

#include "common/file.h"
#include "common/log.h"
#include "protocol/scene/scene_file.h"
#include "tools/pondctl/check.h"
#include "tools/pondctl/request.h"
#include "tools/pondctl/session.h"

struct saving {
    struct session session;
    struct buffer text;
};

static void on_open(struct session *session) {
    session_send(session, "{\"op\":\"state\"}");
}

// A command to a line, for people to edit.
static void on_reply(struct session *session, const cJSON *reply) {
    struct buffer *text = &((struct saving *)session)->text;
    const cJSON *scene = json_member(reply, "scene");
    const cJSON *commands = json_member(scene, "commands");
    if (client_check_reply(reply, &session->error) && commands) {
        buffer_printf(text, "{\n  \"version\": %g,\n  \"commands\": [\n",
                      cJSON_GetNumberValue(json_member(scene, "version")));
        for (const cJSON *command = commands->child; command; command = command->next) {
            buffer_printf(text, "    ");
            json_flush(json_exact(command), text);
            buffer_printf(text, "%s\n", command->next ? "," : "");
        }
        buffer_printf(text, "  ]\n}\n");
    } else if (!session->error.code) {
        error_format(&session->error, ERROR_BAD_REQUEST, "the server's reply holds no scene");
    }
    session_end(session);
}

bool scene_transfer_save(const struct url *url, const char *path, struct error *error) {
    struct saving saving = {.session = {.on_open = on_open, .on_reply = on_reply}};
    bool ok = session_run(&saving.session, url);
    *error = saving.session.error;
    ok = ok &&
         file_write(strcmp(path, "-") == 0 ? "/dev/stdout" : path, saving.text.data, saving.text.size, error);
    buffer_destroy(&saving.text);
    return ok;
}

static bool is_only_hardware(const struct batch *batch) {
    for (int i = 0; i < batch->count; i++) {
        if (!(op_specs[batch->entries[i].command.op].traits & OP_INSTALLED)) {
            return false;
        }
    }
    return batch->count && (batch->has_wall || !batch->is_scene);
}

static bool write_scene(struct batch *batch, bool with_hardware, struct buffer *text, struct error *error) {
    cJSON *commands = cJSON_CreateArray();
    for (int i = 0; i < batch->count; i++) {
        if (batch->entries[i].timing.when > 0) {
            cJSON_Delete(commands);
            error_format(error, ERROR_BAD_REQUEST,
                         "this is timed, so the file is a script: use pondctl play");
            return batch_blame(batch, i, error);
        }
        cJSON_AddItemToArray(commands, command_to_json(&batch->entries[i].command));
    }
    if (is_only_hardware(batch)) {
        log_info("the file has no scene, only a wall or other hardware: that is taken, and the rest stays");
        json_flush(commands, text);
        return true;
    }
    cJSON *scene = cJSON_CreateObject();
    if (with_hardware || batch->takes_hardware) {
        cJSON_AddTrueToObject(scene, "hardware");
    }
    cJSON_AddNumberToObject(scene, "version", SCENE_VERSION);
    cJSON_AddItemToObject(scene, "commands", commands);
    json_flush(scene, text);
    return true;
}

bool scene_transfer_load(const struct url *url, const char *path, bool with_hardware, struct error *error) {
    struct batch batch = {.picture_use = PICTURE_TO_CHECK};
    struct buffer text = {0};
    struct scene scene;
    scene_init(&scene);
    bool ok =
        scene_file_read(path, &batch, error) &&
        ((check_batch(&batch, &scene, true, error) && write_scene(&batch, with_hardware, &text, error)) ||
         error_at(error, "%s", path));
    batch_destroy(&batch);
    ok = ok && request_run(url, text.data, text.size, false, error);
    buffer_destroy(&text);
    return ok;
}
