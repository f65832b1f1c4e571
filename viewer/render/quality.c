#include "viewer/render/quality.h"

#include <stddef.h>

const char *const quality_names[] = {"auto", "lowest", "low", "medium", "high", "best", NULL};

const struct quality_spec *quality_spec(enum quality quality) {
    static const struct quality_spec specs[] = {
        [QUALITY_LOWEST] = {1, 0.2e6, 320, 64, 1024, false, 5},
        [QUALITY_LOW] = {1, 0.5e6, 448, 96, 1024, false, 8},
        [QUALITY_MEDIUM] = {1, 1.4e6, 512, 192, 1024, true, 14},
        [QUALITY_HIGH] = {1, 9e6, 900, 384, 2048, true, 24},
        [QUALITY_BEST] = {2, 36e6, 1400, 640, 2048, true, 40},
    };
    return &specs[quality];
}
