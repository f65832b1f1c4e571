#include "viewer/audio/wav.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "common/buffer.h"

enum {
    CHANNELS = 2,
    SAMPLE_BYTES = 2,
    FRAME_BYTES = CHANNELS * SAMPLE_BYTES,
    FORMAT_BYTES = 16,
    FORMAT_PCM = 1,
    HEADER_BYTES = 36, // that the first size counts
};

static bool fail(const struct wav *wav, struct error *error) {
    return error_set(error, ERROR_UNAVAILABLE, "cannot write the sound to %s: %s", wav->path,
                     strerror(errno));
}

// Takes the bytes over.
static bool put(const struct wav *wav, struct buffer *bytes, struct error *error) {
    bool ok = fwrite(bytes->data, 1, bytes->size, wav->file) == bytes->size || fail(wav, error);
    buffer_destroy(bytes);
    return ok;
}

static bool write_header(const struct wav *wav, uint64_t data_bytes, struct error *error) {
    bool is_known = data_bytes < UINT32_MAX - HEADER_BYTES;
    struct buffer header = {0};
    buffer_printf(&header, "RIFF");
    buffer_put_uint(&header, is_known ? HEADER_BYTES + data_bytes : UINT32_MAX, 4);
    buffer_printf(&header, "WAVEfmt ");
    buffer_put_uint(&header, FORMAT_BYTES, 4);
    buffer_put_uint(&header, FORMAT_PCM, 2);
    buffer_put_uint(&header, CHANNELS, 2);
    buffer_put_uint(&header, wav->rate, 4);
    buffer_put_uint(&header, (uint64_t)wav->rate * FRAME_BYTES, 4);
    buffer_put_uint(&header, FRAME_BYTES, 2);
    buffer_put_uint(&header, 8 * SAMPLE_BYTES, 2);
    buffer_printf(&header, "data");
    buffer_put_uint(&header, is_known ? data_bytes : UINT32_MAX, 4);
    return put(wav, &header, error);
}

bool wav_open(struct wav *wav, const char *path, int rate, struct error *error) {
    *wav = (struct wav){.path = path, .rate = rate};
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) { // whose reader could hold up the picture
        return error_set(error, ERROR_BAD_REQUEST, "%s is a pipe, and sound is written only to a file", path);
    }
    wav->file = fopen(path, "wbe");
    return (wav->file || fail(wav, error)) && write_header(wav, UINT64_MAX, error);
}

bool wav_write(struct wav *wav, const float *samples, int frames, struct error *error) {
    struct buffer bytes = {0};
    for (int i = 0; i < CHANNELS * frames; i++) {
        buffer_put_uint(&bytes, (uint16_t)lrintf(INT16_MAX * samples[i]), SAMPLE_BYTES);
    }
    wav->frames += frames;
    return put(wav, &bytes, error);
}

bool wav_close(struct wav *wav, struct error *error) {
    bool ok = (fseek(wav->file, 0, SEEK_SET) == 0 || fail(wav, error)) &&
              write_header(wav, (uint64_t)wav->frames * FRAME_BYTES, error);
    return (fclose(wav->file) == 0 || fail(wav, error)) && ok;
}
