// Pictures' files. What is small goes on to be a mask, and to be written again as viewers are sent it.
#include <stdlib.h>

#include "protocol/pictures/mask.h"
#include "protocol/pictures/picture_file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct picture_file file;
    struct error error;
    if (!picture_file_read(data, size, PIXELS_MAX_SIDE, &file, &error)) {
        return 0;
    }
    if (pixels_count(&file.pixels) < 20000) {
        struct blob *blob = blob_create(data, size);
        struct mask mask = {0};
        require(mask_prepare(&mask, blob, &error));
        mask_destroy(&mask);
        blob_release(blob);
        pixels_orient(&file.pixels, file.orientation);
        pixels_fit(&file.pixels, 7);
        struct buffer out = {0};
        require(picture_file_write(&file.pixels, size % 2 ? PICTURE_PNG : PICTURE_JPEG, &out, &error));
        buffer_destroy(&out);
    }
    free(file.pixels.data);
    return 0;
}
