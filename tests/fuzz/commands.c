// Messages from the network. Whatever scene they leave must be one that can be saved and loaded again.
#include "protocol/formats/text.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/scene_file.h"
#include "tests/fuzz/fuzz.h"

static bool apply(const struct batch *batch, struct scene *scene, struct error *error) {
    scene_init(scene);
    for (int i = 0; i < batch->count; i++) {
        const struct command *command = &batch->entries[i].command;
        if ((op_specs[command->op].traits & OP_IN_SCENE) && !scene_apply(scene, command, 0, error)) {
            return false;
        }
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct scene scene;
    struct batch batches[2] = {0};
    struct buffer text = {0};
    struct error error;
    if (scene_file_read_message(data, size, &batches[0], &error) && apply(&batches[0], &scene, &error)) {
        json_flush(scene_file_json(&scene, command_to_json), &text);
        require(scene_file_parse(text.data, text.size, &batches[1], &error) &&
                apply(&batches[1], &scene, &error));
    } else { // a reply's text must be valid
        require(
            text_decode((const uint8_t *)error.message, strlen(error.message), &text, &(struct error){0}));
    }
    buffer_destroy(&text);
    batch_destroy(&batches[0]);
    batch_destroy(&batches[1]);
    return 0;
}
