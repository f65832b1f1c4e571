#include "tools/camera/vision.h"

#include <string.h>

#include "common/quad.h"

#define APPARITION_SECONDS                                                                                   \
    6.0              // after which something that came from nowhere, and keeps still, is part of the room
#define UPHEAVAL 0.7 // the share of the picture that differs when the camera has been moved, or lit
#define PREVIEW_GREY 120.0 // of the room's mean level

void vision_init(struct vision *vision, const struct vision_spec *spec) {
    vision->least_area = spec->least_area;
    vision->background.spec = spec->background;
    vision->build.view = spec->view;
}

static void protect(struct vision *vision, const struct patch *patch) {
    const struct cells *cells = &vision->cells;
    for (int y = max_int(patch->box.top - 1, 0); y <= min_int(patch->box.bottom + 1, cells->rows - 1); y++) {
        for (int x = max_int(patch->box.left - 1, 0); x <= min_int(patch->box.right + 1, cells->columns - 1);
             x++) {
            uint8_t *use = &vision->uses[y * cells->columns + x];
            *use = *use == CELL_FREE ? CELL_BESIDE : *use;
        }
    }
    patch_paint(patch, cells, CELL_COVERED, vision->uses);
}

static bool is_apparition(const struct vision *vision, int blob) {
    bool is_still = false;
    for (const struct person *person = vision->people.all; person < vision->people.all + vision->people.count;
         person++) {
        if (person->blob == blob && person->has_walked) {
            return false;
        }
        is_still |= person->blob == blob && person->still > APPARITION_SECONDS;
    }
    return is_still;
}

static bool is_upheaval(const struct vision *vision) {
    int count = 0;
    for (int i = 0; i < cells_count(&vision->cells); i++) {
        count += vision->silhouette.mask[i];
    }
    return count > UPHEAVAL * cells_count(&vision->cells);
}

void vision_mask(struct vision *vision, const struct y4m_frame *frame, const double *boxes, int count) {
    const struct cells *cells = &vision->cells;
    memset(vision->ignored, false, sizeof vision->ignored);
    for (int box = 0; box < count; box++) {
        for (int y = 0, i = 0; y < cells->rows; y++) {
            for (int x = 0; x < cells->columns; x++, i++) {
                struct vec at = vision_in_picture(vision, frame, (struct vec){x, y});
                vision->ignored[i] |= quad_box_holds(boxes + 4 * box, at.x, at.y);
            }
        }
    }
}

bool vision_take(struct vision *vision, const struct y4m_frame *frame) {
    struct cells *cells = &vision->cells;
    cells_shrink(cells, frame);
    if (!background_compare(&vision->background, cells)) {
        return false;
    }
    silhouette_find(&vision->silhouette, &vision->background, cells, vision->ignored, vision->uses);
    if (is_upheaval(vision)) {
        memset(vision->silhouette.mask, 0, sizeof vision->silhouette.mask);
        memset(vision->uses, CELL_ROOM, sizeof vision->uses);
    }
    struct blob_search search = {cells, &vision->background, &vision->build,
                                 .least = max_int((int)(vision->least_area * cells_count(cells)), 1)};
    blobs_find(&vision->blobs, &vision->silhouette, &search, vision->uses);
    people_follow(&vision->people, &vision->blobs, cells, &vision->build);
    for (int i = 0; i < vision->blobs.count; i++) {
        if (is_apparition(vision, i)) {
            patch_paint(&vision->blobs.all[i].patch, cells, CELL_ROOM, vision->uses);
        } else {
            protect(vision, &vision->blobs.all[i].patch);
        }
    }
    background_update(&vision->background, cells, vision->uses);
    return true;
}

struct vec vision_in_picture(const struct vision *vision, const struct y4m_frame *frame, struct vec place) {
    return (struct vec){clamp((place.x + 0.5) * vision->cells.side / frame->width, 0, 1),
                        clamp((place.y + 0.5) * vision->cells.side / frame->height, 0, 1)};
}

void vision_write_preview(const struct vision *vision, struct buffer *out) {
    const struct background *background = &vision->background;
    for (int i = 0; i < cells_count(&vision->cells); i++) {
        int grey = (int)clamp(PREVIEW_GREY * background->now[i] / background->mean, 0, 255);
        buffer_put_uint(out, grey - grey % 2 + (vision->uses[i] == CELL_COVERED), 1);
    }
}
