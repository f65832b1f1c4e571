// OSC, with maps and patterns, and the trackers' protocols: as one datagram, and as a TCP stream.
#include "protocol/osc/osc_commands.h"
#include "protocol/scene/map.h"
#include "protocol/scene/scene_change.h"
#include "protocol/scene/tracker.h"
#include "server/inputs/framing.h"
#include "server/inputs/tracking.h"
#include "tests/fuzz/fuzz.h"

static const struct scene *mapped_scene(void) {
    static const char maps[] =
        "{\"op\":\"map\",\"address\":\"/a\",\"to\":\"/pond/look/style\",\"out\":[0,5],\"argument\":2}"
        "{\"op\":\"map\",\"address\":\"/a\",\"to\":\"/pond/touch/xy\",\"swap\":true}"
        "{\"op\":\"map\",\"address\":\"/b\",\"script\":[{\"op\":\"rain\",\"at\":1}]}";
    static struct scene scene;
    static struct batch batch;
    struct error error;
    if (!batch.count) {
        scene_init(&scene);
        require(batch_read(&batch, maps, sizeof maps - 1, &error));
        for (int i = 0; i < batch.count; i++) {
            require(scene_apply(&scene, &batch.entries[i].command, 0, &error));
        }
    }
    return &scene;
}

static void read_controls(const struct osc_packet *packet, const uint8_t *data, size_t size) {
    struct batch batch = {0};
    struct error error;
    if (osc_commands_read(packet->messages, packet->count, &batch, &error)) {
        struct osc_foreign foreign = osc_foreign_copy(packet, data, size);
        map_apply(mapped_scene(), &foreign, &batch, &error, &error);
        osc_foreign_destroy(&foreign);
    }
    batch_destroy(&batch);
}

static void read_contacts(const struct osc_packet *packet, struct contacts *contacts) {
    struct batch batch = {0};
    struct error error;
    tracking_source(packet);
    tracking_read(&(struct tracking){contacts, &batch, &error, .now = 0}, packet, &error);
    struct command tracker = command_make(OP_TRACKER);
    for (int i = 0; i < batch.count; i++) {
        const struct touch *touch = &batch.entries[i].command.as.touch;
        tracker_place(&tracker.as.tracker, &mapped_scene()->settings, i % 2, &batch.entries[i].command);
        require(touch->x >= 0 && touch->x <= 1 && touch->y >= 0 && touch->y <= 1 && touch->radius > 0);
    }
    batch_destroy(&batch);
}

static void on_packet(void *contacts, const uint8_t *data, size_t size) {
    static struct osc_packet packet;
    if (osc_packet_read(&packet, data, size, &(struct error){0})) {
        read_controls(&packet, data, size);
        read_contacts(&packet, contacts);
        read_contacts(&packet, contacts);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct contacts contacts = {0};
    struct framing framing = {0};
    on_packet(&contacts, data, size);
    framing_take(&framing, data, size, on_packet, &contacts, &(struct error){0});
    buffer_destroy(&framing.packet);
    return 0;
}
