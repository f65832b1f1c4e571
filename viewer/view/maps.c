#include "viewer/view/maps.h"

#include <stdlib.h>

#include "viewer/ground/garden.h"
#include "viewer/ground/land.h"
#include "viewer/render/surface_detail.h"
#include "viewer/render/trees.h"

static bool is_same_detail(struct height_detail a, struct height_detail b) {
    return a.halvings == b.halvings && a.mipmaps == b.mipmaps && a.slopes_only == b.slopes_only;
}

void maps_upload_water(struct maps *maps, struct surface *surface, const struct frame_context *frame,
                       bool has_changed) {
    struct height_detail detail = surface_detail(frame, surface->shape.cell);
    if (has_changed || !is_same_detail(detail, maps->detail)) {
        height_map_upload(&maps->surface, &surface->shape, surface_heights(surface), surface_ripples(surface),
                          detail);
        maps->detail = detail;
    }
    if (has_changed && frame_is_pool(frame)) {
        const struct height_detail slopes = {.slopes_only = true};
        struct layer_shape shape;
        const float *heights = surface_swell(surface, &shape);
        height_map_upload(&maps->swell, &shape, heights, NULL, slopes);
        heights = surface_broad(surface, &shape);
        height_map_upload(&maps->broad, &shape, heights, NULL, slopes);
    }
}

bool maps_have_trees(const struct shading *shading) {
    const struct look *look = &shading->look;
    return look->style == STYLE_POOL && (shading->garden_scale > 0 || look->maples > 0 || look->blossom > 0);
}

static void destroy_land(struct maps *maps) {
    height_map_destroy(&maps->land);
    height_map_destroy(&maps->turf);
    height_map_destroy(&maps->canopy);
    buffer_destroy(&maps->plants);
}

void maps_build_land(struct maps *maps, const struct stream *stream, const struct frame_context *frame) {
    struct land_map map = land_find(stream, frame_span(frame));
    const struct look *look = &frame->shading->look;
    struct ground ground = {0};
    destroy_land(maps);
    if (map.medium) {
        ground = land_build(&map, look);
        if (ground.turf) {
            garden_build(&map, &ground);
            height_map_upload(&maps->turf, &map.shape, ground.turf, ground.shade, (struct height_detail){0});
        }
        height_map_upload(&maps->land, &map.shape, ground.heights, ground.inland,
                          (struct height_detail){.mipmaps = HEIGHT_MAP_MIPMAPS});
    }
    if (look->land == LAND_GARDEN) {
        struct plot plot = {&ground, &map.shape, frame->pond, map.span,
                            .is_open = look->style == STYLE_OCEAN};
        plants_place(&plot, &maps->plants);
        if (maps_have_trees(frame->shading)) {
            trees_place(&plot, &maps->plants, &maps->canopy);
        }
    }
    free(ground.heights);
}

void maps_destroy(struct maps *maps) {
    height_map_destroy(&maps->surface);
    height_map_destroy(&maps->swell);
    height_map_destroy(&maps->broad);
    destroy_land(maps);
}
