// Scripts, scenes and walls, whole and through a pipe. No folder is given, so they can name no file.
#include "protocol/scene/scene_file.h"
#include "tests/fuzz/fuzz.h"
#include "tools/pondctl/check.h"
#include "tools/pondctl/json_splitter.h"

static void check(const void *data, size_t size) {
    static struct scene scene;
    struct batch batch = {0};
    struct error error;
    scene_init(&scene);
    if (scene_file_parse(data, size, &batch, &error)) {
        check_batch(&batch, &scene, false, &error);
    }
    batch_destroy(&batch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    check(data, size);
    struct json_splitter splitter = {0};
    struct buffer text = {0};
    struct error error;
    for (size_t at = 0;
         at < size && json_splitter_add(&splitter, data + at, size - at < 7 ? size - at : 7, &error);
         at += 7) {
        text.size = 0;
        json_splitter_take(&splitter, at + 7 >= size, &text);
        if (text.size) {
            check(text.data, text.size);
        }
    }
    buffer_destroy(&text);
    json_splitter_destroy(&splitter);
    return 0;
}
