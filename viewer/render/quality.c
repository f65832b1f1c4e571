#include "viewer/render/quality.h"

#include <stddef.h>

const char *const quality_names[] = {"auto", "lowest", "low", "medium", "high", "best", NULL};

const struct quality_spec *quality_spec(enum quality quality) {
    static const struct quality_spec specs[] = {
        [QUALITY_LOWEST] = {.scale = 1,
                            .pixels = 0.14e6,
                            .light_rays = 280,
                            .mesh = 64,
                            .texture = 1024,
                            .bakes = true,
                            .march = 5},
        [QUALITY_LOW] = {.scale = 1,
                         .pixels = 0.5e6,
                         .light_rays = 448,
                         .rays_to_a_corner = 2,
                         .mesh = 96,
                         .texture = 1024,
                         .traces = true,
                         .bakes = true,
                         .march = 8},
        [QUALITY_MEDIUM] = {.scale = 1,
                            .pixels = 1.4e6,
                            .light_rays = 512,
                            .rays_to_a_corner = 2,
                            .mesh = 192,
                            .texture = 1024,
                            .traces = true,
                            .bakes = true,
                            .fine = true,
                            .march = 14},
        [QUALITY_HIGH] = {.scale = 1,
                          .pixels = 9e6,
                          .light_rays = 900,
                          .rays_to_a_corner = 4,
                          .mesh = 384,
                          .texture = 2048,
                          .traces = true,
                          .fine = true,
                          .march = 24},
        [QUALITY_BEST] = {.scale = 2,
                          .pixels = 36e6,
                          .light_rays = 1400,
                          .rays_to_a_corner = 2,
                          .mesh = 640,
                          .texture = 2048,
                          .traces = true,
                          .fine = true,
                          .lavish = true,
                          .march = 40},
    };
    return &specs[quality];
}
