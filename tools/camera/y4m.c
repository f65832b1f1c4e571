#include "tools/camera/y4m.h"

#include <stdlib.h>
#include <string.h>

#include "common/mem.h"

#define MAGIC "YUV4MPEG2"

// Sets `bits`, and returns how many samples of colour follow the brightness, or -1 for a kind that is not
// known.
static long colour_samples(const char *kind, struct y4m_frame *frame) {
    static const struct {
        const char *start;
        int planes, across, down; // the last two say how many pixels share a sample
    } kinds[] = {{"mono", 0, 1, 1}, {"420", 2, 2, 2},      {"411", 2, 4, 1},
                 {"422", 2, 2, 1},  {"444alpha", 3, 1, 1}, {"444", 2, 1, 1}};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        if (strncmp(kind, kinds[i].start, strlen(kinds[i].start)) == 0) {
            const char *rest = kind + strlen(kinds[i].start);
            long bits = strtol(rest + (*rest == 'p'), NULL, 10);
            frame->bits = bits > 8 && bits <= 16 ? (int)bits : 8;
            return (long)kinds[i].planes * ((frame->width + kinds[i].across - 1) / kinds[i].across) *
                   ((frame->height + kinds[i].down - 1) / kinds[i].down);
        }
    }
    return -1;
}

static bool read_header(struct y4m *y4m, char *line, struct error *error) {
    long width = 0;
    long height = 0;
    double rate = 30;
    const char *kind = "420";
    char *rest;
    for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *end;
        if (*word == 'W') {
            width = strtol(word + 1, NULL, 10);
        } else if (*word == 'H') {
            height = strtol(word + 1, NULL, 10);
        } else if (*word == 'F') {
            double frames = strtod(word + 1, &end);
            rate = *end == ':' ? frames / strtod(end + 1, NULL) : frames;
        } else if (*word == 'C') {
            kind = word + 1;
        }
    }
    if (width < Y4M_LEAST_SIDE || height < Y4M_LEAST_SIDE || width > Y4M_MAX_SIDE || height > Y4M_MAX_SIDE) {
        return error_set(error, ERROR_OUT_OF_RANGE,
                         "the frames must be %d to %d pixels a side, not %ld x %ld", Y4M_LEAST_SIDE,
                         Y4M_MAX_SIDE, width, height);
    }
    y4m->frame = (struct y4m_frame){
        .width = (int)width, .height = (int)height, .rate = rate >= 1 && rate <= 1000 ? rate : 30};
    long colour = colour_samples(kind, &y4m->frame);
    if (colour < 0) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "the frames are of an unknown kind: give ffmpeg -pix_fmt gray, or gray16le");
    }
    y4m->frame_bytes = (size_t)(width * height + colour) * (y4m->frame.bits > 8 ? 2 : 1);
    return true;
}

// Sets `length` to that of the first line with its end, or to 0 if that has not all come.
static bool find_line(const struct buffer *input, const char *start, size_t *length) {
    size_t size = input->size < Y4M_MAX_LINE ? input->size : Y4M_MAX_LINE;
    const uint8_t *end = size ? memchr(input->data, '\n', size) : NULL;
    *length = end ? (size_t)(end - input->data) + 1 : 0;
    return (size < strlen(start) || memcmp(input->data, start, strlen(start)) == 0) &&
           (end ? *length > strlen(start) : size < Y4M_MAX_LINE);
}

enum y4m_result y4m_next(struct y4m *y4m, struct error *error) {
    buffer_drop_first(&y4m->input, y4m->used);
    y4m->used = 0;
    size_t line;
    if (!find_line(&y4m->input, y4m->frame_bytes ? "FRAME" : MAGIC, &line)) {
        error_format(error, ERROR_BAD_REQUEST,
                     y4m->frame_bytes ? "a frame is not where the header says"
                                      : "this is not Y4M: give ffmpeg -f yuv4mpegpipe");
        return Y4M_FAILED;
    }
    if (!line || y4m->input.size < line + y4m->frame_bytes) {
        return Y4M_NEEDS_MORE;
    }
    y4m->used = line + y4m->frame_bytes;
    if (y4m->frame_bytes) {
        y4m->frame.samples = y4m->input.data + line;
        return Y4M_FRAME;
    }
    y4m->input.data[line - 1] = '\0';
    return read_header(y4m, (char *)y4m->input.data + strlen(MAGIC), error) ? y4m_next(y4m, error)
                                                                            : Y4M_FAILED;
}
