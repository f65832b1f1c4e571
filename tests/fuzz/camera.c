// Y4M, and all that pondctl camera does with its frames.
#include <math.h>

#include "tests/fuzz/fuzz.h"
#include "tools/camera/people.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static struct blobs blobs;
    struct y4m y4m = {0};
    struct background background = {.spec = {.learn_seconds = 0.2, .forget_seconds = 1, .threshold = 0.07}};
    struct people people = {0};
    buffer_append(&y4m.input, data, size);
    while (y4m_next(&y4m, &(struct error){0}) == Y4M_FRAME) {
        if (background_take(&background, &y4m.frame)) {
            blobs_find(&blobs, background.mask, background.columns, background.rows, 1);
            people_follow(&people, &blobs, 1 / y4m.frame.rate);
        }
        for (int i = 0; i < people.count; i++) {
            require(people.all[i].area > 0 && isfinite(people.all[i].x));
        }
    }
    background_destroy(&background);
    buffer_destroy(&y4m.input);
    return 0;
}
