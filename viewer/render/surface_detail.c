#include "viewer/render/surface_detail.h"

#include "common/maths.h"
#include "viewer/render/caustics.h"

#define LEAST_CELL 0.7 // pixels. From the top, finer cells are merged before they are uploaded
enum {
    MAX_HALVINGS = 3
};

bool surface_needs_only_slopes(const struct frame_context *frame) {
    return frame_is_pool(frame) && !frame->camera->perspective && !frame->quality->lavish &&
           !look_glows(&frame->shading->look);
}

struct height_detail surface_detail(const struct frame_context *frame, float cell) {
    if (frame->camera->perspective) {
        return (struct height_detail){.mipmaps = HEIGHT_MAP_MIPMAPS};
    }
    const struct frame_context water = frame_of_water(frame);
    double pixel = frame_pixel_size(&water);
    struct height_detail detail = {0};
    while (!frame->placement->wall && !frame_is_faceted(frame) && cell < LEAST_CELL * pixel &&
           detail.halvings < MAX_HALVINGS) {
        cell *= 2;
        detail.halvings++;
    }
    if (frame_blends_levels(frame)) {
        detail.mipmaps = fmax(pixel, LEAST_CELL * caustics_spacing(frame)) > cell ? HEIGHT_MAP_MIPMAPS : 0;
        return detail;
    }
    double coarsest = round(log2(fmax(pixel, LEAST_CELL * caustics_spacing(frame)) / cell));
    detail.mipmaps = (int)clamp(coarsest, 0, HEIGHT_MAP_MIPMAPS);
    detail.slopes_only = surface_needs_only_slopes(frame);
    return detail;
}
