#include "viewer/native/picture_decoder.h"

#include "protocol/pictures/picture.h"

static void decode(void *user) {
    struct picture_decoder *decoder = user;
    struct picture_file *file = &decoder->file;
    if (picture_file_read(decoder->bytes.data, decoder->bytes.size, PICTURE_FULL_SIDE, file,
                          &decoder->error)) {
        pixels_orient(&file->pixels, file->orientation); // an older server sends the file as it came
    } else {
        file->pixels.data = NULL;
    }
    decoder->is_done = true;
}

void picture_decoder_start(struct picture_decoder *decoder, struct buffer *bytes) {
    *decoder = (struct picture_decoder){.is_busy = true, .bytes = *bytes};
    *bytes = (struct buffer){0};
    decoder->has_thread = uv_thread_create(&decoder->thread, decode, decoder) == 0;
    if (!decoder->has_thread) {
        decode(decoder);
    }
}

bool picture_decoder_finish(struct picture_decoder *decoder, struct pixels *pixels, struct error *error) {
    if (decoder->has_thread) {
        uv_thread_join(&decoder->thread);
    }
    decoder->is_busy = false;
    buffer_destroy(&decoder->bytes);
    *pixels = decoder->file.pixels;
    *error = decoder->error;
    return pixels->data != NULL;
}
