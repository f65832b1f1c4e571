// Writes 16-bit stereo to a WAV file. One that is cut short, or is over 4 GiB, says that its length is
// unknown.
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "common/error.h"

struct wav {
    const char *path;
    FILE *file;
    int rate;
    int64_t frames; // so far
};

bool wav_open(struct wav *wav, const char *path, int rate, struct error *error);
// Pairs of left and right, within -1 and 1.
bool wav_write(struct wav *wav, const float *samples, int frames, struct error *error);
// Once it has been opened, whether or not writing has failed.
bool wav_close(struct wav *wav, struct error *error);
