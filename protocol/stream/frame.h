// The envelope of the stream: a header, and a body of sections. docs/stream.md is the specification.
#pragma once

#include "common/buffer.h"
#include "common/error.h"
#include "common/reader.h"

enum {
    FRAME_NEWEST_FORMAT = 2,
    FRAME_HEADER_SIZE = 40,
    FRAME_MAX_BODY = 256 << 20,
    FRAME_MAX_SECTIONS = 64,
};

enum frame_flag {
    FRAME_KEY = 1,      // builds on nothing
    FRAME_DEFLATED = 2, // see compression.h
    FRAME_STILL = 4,    // the heights stay as they are until the next frame
    FRAME_PAUSED = 8,   // and so does the tick
};

struct frame_header {
    int format;
    unsigned flags;
    unsigned feed;
    uint32_t sequence, base;
    uint64_t tick;
    uint64_t time; // microseconds on the server's own clock
    uint32_t body_size;
};

enum section_type {
    SECTION_POND = 1,
    SECTION_SHAPE,
    SECTION_STENCIL,
    SECTION_MEDIUM,
    SECTION_STATE,
    SECTION_DENTS,
    SECTION_ADVANCE,
    SECTION_CORRECT,
    SECTION_SNAP,
    SECTION_FLATTEN,
    SECTION_BORDER,
    SECTION_DISPERSION, // this and the next are in format 2
    SECTION_WAVES,
    SECTION_FIRST_NOTE = 128, // from here on, sections leave the heights alone and may be skipped
    SECTION_TRACKS = 192,
    SECTION_TRACK_STEP,
    SECTION_CARDS, // whose layer is the deck
};

struct section {
    int type, layer;
    struct reader payload;
};

// Writing: begin a frame in an empty buffer, add sections, and end it.
void frame_begin(struct buffer *frame);
// Returns the mark for frame_end_section. The payload is appended in between.
size_t frame_begin_section(struct buffer *frame, int type, int layer);
struct section frame_end_section(struct buffer *frame, size_t mark);
// Works out `body_size` and the checksum itself.
void frame_end(struct buffer *frame, const struct frame_header *header);

// Reads the header alone, so the frame may be deflated.
bool frame_read_header(const uint8_t *data, size_t size, struct frame_header *header, struct error *error);
// Checks the length and checksum of a frame whose body is not deflated, and returns that body.
bool frame_open(const uint8_t *data, size_t size, struct frame_header *header, struct reader *body,
                struct error *error);
bool frame_next_section(struct reader *body, struct section *section);
// Sets or clears FRAME_DEFLATED, which the checksum leaves out.
void frame_mark_deflated(uint8_t *data, bool deflated);
