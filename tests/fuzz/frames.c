// The decoder and the readers of its notes. The input is a keyframe's body, so that no checksum is in the
// way.
#include "protocol/stream/decoder.h"
#include "tests/fuzz/fuzz.h"
#include "viewer/camera/placement.h"
#include "viewer/ground/garden.h"
#include "viewer/ground/land.h"
#include "viewer/render/poses.h"

// Large layers are allowed, but slow.
static bool is_small(struct reader body) {
    for (struct section section; body.left && frame_next_section(&body, &section);) {
        if (section.type == SECTION_SHAPE &&
            reader_uint(&section.payload, 2) * reader_uint(&section.payload, 2) > 3000) {
            return false;
        }
    }
    return true;
}

static void read_notes(const struct stream *stream) {
    static struct shading shading;
    static struct wall wall;
    struct placement placement;
    shading_read(&shading, stream_note(stream, NOTE_LOOK));
    wall_read(&wall, stream_note(stream, NOTE_WALL));
    placement_on_wall(&placement, &wall, wall.screens[0].name);
    placement_map(&placement, (double[]){0.3, 0.6});
    static struct life_look life;
    struct poses poses = {0};
    life_read(&life, stream_note(stream, NOTE_LIFE));
    for (int place = 0; place < MAX_GUESTS; place++) {
        poses.painted_ids[place] =
            markings_read_card(&(struct markings){0}, deck_card(&stream->decks[DECK_MARKINGS], place));
    }
    poses_compose(&poses, &life, &stream->tracks, 0.5F);
    poses_add_halos(&poses, &stream->decks[DECK_HALOS], 9, (const double[]){4, 2}, 4);
    poses_find_painted(&poses, 1);
    poses_destroy(&poses);
    struct land_map map =
        land_find(stream, shading_span(&shading, fmaxf(stream->pond.width, stream->pond.height)));
    if (map.medium) {
        struct ground ground = land_build(&map, &shading.look);
        if (ground.turf) {
            garden_build(&map, &ground);
        }
        free(ground.heights);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct buffer frame = {0};
    struct decoder decoder = {0};
    struct error error;
    decoder_apply(&decoder, data, size, &error);
    frame_begin(&frame);
    buffer_append(&frame, data, size);
    frame_end(&frame, &(struct frame_header){.format = FRAME_NEWEST_FORMAT, .flags = FRAME_KEY});
    if (is_small((struct reader){.data = data, .left = size}) &&
        decoder_apply(&decoder, frame.data, frame.size, &error) == DECODE_OK) {
        read_notes(&decoder.stream);
    }
    decoder_destroy(&decoder);
    buffer_destroy(&frame);
    return 0;
}
