// Y4M, and all that pondctl camera does with its frames.
#include <math.h>
#include <string.h>

#include "common/mem.h"
#include "tests/fuzz/fuzz.h"
#include "tools/camera/vision.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct y4m y4m = {0};
    struct buffer preview = {0};
    static struct vision *vision; // kept, since so large a block is slow to get under the sanitizer
    vision = vision ? memset(vision, 0, sizeof *vision) : mem_alloc(1, sizeof *vision);
    vision_init(vision, &(struct vision_spec){
                            .background = {.learn_seconds = 0.2, .forget_seconds = 1, .threshold = 0.07}});
    buffer_append(&y4m.input, data, size);
    while (y4m_next(&y4m, &(struct error){0}) == Y4M_FRAME) {
        vision_take(vision, &y4m.frame);
        vision_write_preview(vision, &preview);
        for (int i = 0; i < vision->people.count; i++) {
            const struct person *person = &vision->people.all[i];
            require(person->area > 0 && isfinite(vec_length(people_place(person, &vision->build))));
        }
    }
    buffer_destroy(&preview);
    buffer_destroy(&y4m.input);
    return 0;
}
