#include "tools/camera/build.h"

#include "common/maths.h"
#include "tools/camera/quantile.h"

// Height over width: above the first people are seen from the side, and below the second from above.
#define UPRIGHT 2.0F
#define ROUND 1.3F
#define NARROW_SHARE 0.35 // of the widths: the wider ones are of long strides, and of people side by side
#define LEAST_SPAN 12.0F  // rows between the near and the far half of the samples, to tell how size changes
#define MOST_SCALE 2.5    // either way, from the samples' usual size to that in any row
enum {
    LEAST_SAMPLES = 4,
    SURE_SAMPLES = 2 * SAMPLES_EACH + 1, // which are of several people
};

// Of the samples whose bottoms are between two rows. Its area is 0 if there are none.
static struct figure typical(const struct build *build, float first, float last) {
    float values[4][BUILD_SAMPLES];
    int count = 0;
    for (const struct figure *each = build->samples; each < build->samples + build->count; each++) {
        if (each->bottom >= first && each->bottom <= last) {
            values[0][count] = each->width;
            values[1][count] = each->height;
            values[2][count] = each->area;
            values[3][count++] = each->bottom;
        }
    }
    return count ? (struct figure){quantile_of(values[0], count, NARROW_SHARE), median_of(values[1], count),
                                   median_of(values[2], count), median_of(values[3], count)}
                 : (struct figure){0};
}

// On a flat floor, heights grow evenly down the picture. This is by how much for each row.
static float growth_of(const struct build *build, struct figure middle) {
    struct figure far = typical(build, 0, middle.bottom - 1);
    struct figure near = typical(build, middle.bottom + 1, MAX_CELLS_A_SIDE);
    if (!build_is_from_side(build) || far.area == 0 || near.area == 0 ||
        near.bottom - far.bottom < LEAST_SPAN) {
        return 0;
    }
    return fmaxf((near.height - far.height) / (near.bottom - far.bottom), 0);
}

void build_add(struct build *build, struct figure figure) {
    build->samples[build->next] = figure;
    build->next = (build->next + 1) % BUILD_SAMPLES;
    build->count = min_int(build->count + 1, BUILD_SAMPLES);
    struct figure middle = typical(build, 0, MAX_CELLS_A_SIDE);
    build->seems_from_side = middle.height > (build->seems_from_side ? ROUND : UPRIGHT) * middle.width;
    float growth = growth_of(build, middle);
    for (int row = 0; build->count >= LEAST_SAMPLES && row < MAX_CELLS_A_SIDE; row++) {
        float scale = (float)clamp(1 + growth * ((float)row - middle.bottom) / middle.height, 1 / MOST_SCALE,
                                   MOST_SCALE);
        build->usual[row] = (struct figure){scale * middle.width, scale * middle.height,
                                            scale * scale * middle.area, (float)row};
    }
}

struct figure build_at(const struct build *build, int bottom) {
    return build->usual[bottom];
}

bool build_is_sure(const struct build *build) {
    return build->count >= SURE_SAMPLES;
}

bool build_is_from_side(const struct build *build) {
    return build->view == VIEW_AUTO ? build->seems_from_side : build->view == VIEW_SIDE;
}
