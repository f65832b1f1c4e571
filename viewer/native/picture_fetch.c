#include "viewer/native/picture_fetch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "protocol/formats/base64.h"
#include "protocol/formats/json.h"
#include "protocol/pictures/picture.h"
#include "protocol/pictures/picture_file.h"

static void ask(const struct picture_fetch *fetch, struct view *view, enum picture_slot slot) {
    char json[96];
    snprintf(json, sizeof json, "{\"op\":\"picture\",\"req\":\"part\",\"name\":\"%s\",\"offset\":%zu}",
             picture_slot_names[slot], fetch->slots[slot].bytes.size);
    view_send(view, json);
}

void picture_fetch_update(struct picture_fetch *fetch, struct view *view) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        uint32_t id = view_wanted_picture(view, slot);
        if (id != fetch->slots[slot].id) {
            fetch->slots[slot].id = id;
            buffer_destroy(&fetch->slots[slot].bytes);
            if (id) {
                ask(fetch, view, slot);
            }
        }
    }
}

static double number(const cJSON *part, const char *name) {
    return cJSON_GetNumberValue(json_member(part, name));
}

static void take_part(struct picture_fetch *fetch, struct view *view, enum picture_slot slot,
                      const cJSON *part) {
    struct buffer *bytes = &fetch->slots[slot].bytes;
    const char *data = cJSON_GetStringValue(json_member(part, "data"));
    if (number(part, "id") != fetch->slots[slot].id || number(part, "offset") != (double)bytes->size ||
        !data || !*data || !base64_decode(data, bytes)) {
        return;
    }
    if ((double)bytes->size < number(part, "size") && bytes->size < PICTURE_MAX_BYTES) {
        ask(fetch, view, slot);
        return;
    }
    struct picture_file file;
    struct error error;
    if (picture_file_read(bytes->data, bytes->size, PICTURE_FULL_SIDE, &file, &error)) {
        struct pixels *pixels = &file.pixels;
        pixels_orient(pixels, file.orientation); // an older server sends the file as it came
        view_set_picture(view, slot, fetch->slots[slot].id, pixels->data, pixels->width, pixels->height);
        free(pixels->data);
    } else {
        log_info("the %s picture is left out: %s", picture_slot_names[slot], error.message);
    }
    buffer_destroy(bytes);
}

void picture_fetch_receive(struct picture_fetch *fetch, struct view *view, const cJSON *reply) {
    const cJSON *part = json_member(reply, "picture");
    const char *name = cJSON_GetStringValue(json_member(part, "name"));
    for (int slot = 0; name && slot < PICTURE_COUNT; slot++) {
        if (strcmp(name, picture_slot_names[slot]) == 0) {
            take_part(fetch, view, slot, part);
        }
    }
}

void picture_fetch_reset(struct picture_fetch *fetch) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        fetch->slots[slot].id = 0;
        buffer_destroy(&fetch->slots[slot].bytes);
    }
}

void picture_fetch_retry(struct picture_fetch *fetch, const cJSON *refusal) {
    if (cJSON_IsString(json_member(refusal, "req"))) {
        picture_fetch_reset(fetch);
    }
}
