#include <webp/decode.h>
#include <webp/demux.h>
#include <webp/encode.h>

#include "protocol/pictures/codecs.h"

#define QUALITY 92.0F

static void keep_chunk(const WebPDemuxer *file, const char *name, struct buffer *out) {
    WebPChunkIterator chunk;
    if (WebPDemuxGetChunk(file, name, 1, &chunk)) {
        buffer_append(out, chunk.chunk.bytes, chunk.chunk.size);
        WebPDemuxReleaseChunkIterator(&chunk);
    }
}

static bool refuse(struct error *error) {
    return error_set(error, ERROR_BAD_REQUEST, "the WebP is damaged, or cut short");
}

// Of an animation, the first frame, which may be only a part of the picture.
static bool read_frame(const WebPDemuxer *file, struct pixels *pixels, struct error *error) {
    WebPIterator frame;
    if (!WebPDemuxGetFrame(file, 1, &frame)) {
        return refuse(error);
    }
    size_t start = 4 * ((size_t)frame.y_offset * pixels->width + frame.x_offset);
    bool ok = WebPDecodeRGBAInto(frame.fragment.bytes, frame.fragment.size, pixels->data + start,
                                 4 * pixels_count(pixels) - start, 4 * pixels->width) ||
              refuse(error);
    WebPDemuxReleaseIterator(&frame);
    return ok;
}

bool webp_file_read(struct decoding *decoding, struct error *error) {
    WebPDemuxer *file = WebPDemux(&(WebPData){decoding->data, decoding->size});
    if (!file) {
        return refuse(error);
    }
    keep_chunk(file, "ICCP", &decoding->profile);
    keep_chunk(file, "EXIF", &decoding->exif);
    decoding->is_unusual = true;
    bool ok = pixels_init(&decoding->pixels, WebPDemuxGetI(file, WEBP_FF_CANVAS_WIDTH),
                          WebPDemuxGetI(file, WEBP_FF_CANVAS_HEIGHT), error) &&
              read_frame(file, &decoding->pixels, error);
    WebPDemuxDelete(file);
    return ok;
}

bool webp_file_write(const struct pixels *pixels, struct buffer *out, struct error *error) {
    uint8_t *file = NULL;
    size_t size =
        WebPEncodeRGBA(pixels->data, pixels->width, pixels->height, 4 * pixels->width, QUALITY, &file);
    buffer_append(out, file, size);
    WebPFree(file);
    return size || error_set(error, ERROR_UNAVAILABLE, "cannot make a WebP");
}
