#include "viewer/native/picture_fetch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "protocol/formats/base64.h"
#include "protocol/formats/json.h"
#include "protocol/pictures/picture.h"

static void ask(const struct picture_fetch *fetch, struct view *view, enum picture_slot slot) {
    char json[96];
    snprintf(json, sizeof json, "{\"op\":\"picture\",\"req\":\"part\",\"name\":\"%s\",\"offset\":%zu}",
             picture_slot_names[slot], fetch->slots[slot].bytes.size);
    view_send(view, json);
}

static void take_pixels(struct fetched *fetched, struct view *view, enum picture_slot slot) {
    struct pixels pixels;
    struct error error;
    if (!picture_decoder_finish(&fetched->decoder, &pixels, &error)) {
        log_info("the %s picture is left out: %s", picture_slot_names[slot], error.message);
    } else if (view_wanted_picture(view, slot)) { // a slide that is late is better than none
        view_set_picture(view, slot, fetched->decoding_id, pixels.data, pixels.width, pixels.height);
    } else {
        free(pixels.data);
    }
}

void picture_fetch_update(struct picture_fetch *fetch, struct view *view) {
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        struct fetched *fetched = &fetch->slots[slot];
        if (fetched->decoder.is_busy && fetched->decoder.is_done) {
            take_pixels(fetched, view, slot);
        }
        uint32_t id = view_wanted_picture(view, slot);
        if (id != fetched->id && !fetched->decoder.is_busy) {
            fetched->id = id;
            buffer_destroy(&fetched->bytes);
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
    struct fetched *fetched = &fetch->slots[slot];
    struct buffer *bytes = &fetched->bytes;
    const char *data = cJSON_GetStringValue(json_member(part, "data"));
    if (fetched->decoder.is_busy || number(part, "id") != fetched->id ||
        number(part, "offset") != (double)bytes->size || !data || !*data || !base64_decode(data, bytes)) {
        return;
    }
    if ((double)bytes->size < number(part, "size") && bytes->size < PICTURE_MAX_BYTES) {
        ask(fetch, view, slot);
        return;
    }
    fetched->decoding_id = fetched->id;
    picture_decoder_start(&fetched->decoder, bytes);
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

void picture_fetch_destroy(struct picture_fetch *fetch) {
    picture_fetch_reset(fetch);
    for (int slot = 0; slot < PICTURE_COUNT; slot++) {
        struct picture_decoder *decoder = &fetch->slots[slot].decoder;
        struct pixels pixels;
        if (decoder->is_busy && picture_decoder_finish(decoder, &pixels, &(struct error){0})) {
            free(pixels.data);
        }
    }
}
