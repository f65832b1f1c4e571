#include "tools/camera/blobs.h"

#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

// Shares of a patch's cells.
#define LEAST_EDGES 0.06 // or it is a pool of light
#define LEAST_MOVING 0.03
// An outline's contrast now, over that in the room as it was learnt: of a ghost, and of one that touches a
// body.
#define GHOST_OUTLINE 0.7F
#define ATTACHED_GHOST_OUTLINE 0.35F
#define GHOST_STILL_SECONDS 0.7F
// Against a person's usual build.
#define FRAGMENT 0.4     // the area below which a patch is taken for a part of its neighbour
#define FRAGMENT_GAP 0.5 // of the width
#define SCRAP 0.3
#define TALLEST 1.25
#define WIDEST 1.7
// Between parts one above the other, as a share of their height together: if they fit that build, and if not.
#define STACKED_GAP 0.25
#define CUT_GAP 0.1
enum {
    LEAST_PATCH = 4 // cells
};

static int index_at(const struct cells *cells, int x, int y) {
    return max_int(min_int(y, cells->rows - 1), 0) * cells->columns +
           max_int(min_int(x, cells->columns - 1), 0);
}

// A body's outline is in the frame. A ghost's is in the room as it was learnt.
static bool is_ghost(const struct patch *patch, const uint8_t *mask, const struct blob_search *search,
                     float faintest) {
    static const struct spot sides[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const struct background *background = search->background;
    float now = 0;
    float learnt = 0;
    for (const struct spot *spot = patch->spots; spot < patch->spots + patch->count; spot++) {
        for (const struct spot *side = sides; side < sides + COUNT_OF(sides); side++) {
            if (!mask[index_at(search->cells, spot->x + side->x, spot->y + side->y)]) {
                int inner = index_at(search->cells, spot->x - side->x, spot->y - side->y);
                int outer = index_at(search->cells, spot->x + 2 * side->x, spot->y + 2 * side->y);
                now += fabsf(background->now[inner] - background->now[outer]);
                learnt += fabsf(background->level[inner] - background->level[outer]);
            }
        }
    }
    return now < faintest * learnt;
}

// Someone who has moved only a little, or who passes, makes one patch with a ghost. The still part is tried
// alone.
static void cut_off_ghosts(struct silhouette *silhouette, const struct blob_search *search, uint8_t *uses) {
    struct patches *patches = &silhouette->patches;
    for (int i = 0; i < cells_count(search->cells); i++) {
        silhouette->scratch[i] = silhouette->mask[i] && search->background->still[i] > GHOST_STILL_SECONDS;
    }
    patches_find(patches, silhouette->scratch, search->cells, search->least / 2);
    for (const struct patch *patch = patches->all; patch < patches->all + patches->count; patch++) {
        if (is_ghost(patch, silhouette->mask, search, ATTACHED_GHOST_OUTLINE)) {
            patch_paint(patch, search->cells, CELL_ROOM, uses);
            patch_paint(patch, search->cells, 0, silhouette->mask);
        }
    }
}

static void drop_false_patches(struct silhouette *silhouette, const struct blob_search *search,
                               uint8_t *uses) {
    struct patches *patches = &silhouette->patches;
    int kept = 0;
    for (const struct patch *patch = patches->all; patch < patches->all + patches->count; patch++) {
        bool is_light = patch_share(patch, search->cells, silhouette->has_edge) < LEAST_EDGES;
        if (!is_light && !is_ghost(patch, silhouette->mask, search, GHOST_OUTLINE)) {
            patches->all[kept++] = *patch;
        } else if (patch_share(patch, search->cells, search->background->moves) < LEAST_MOVING) {
            patch_paint(patch, search->cells, CELL_ROOM, uses);
        }
    }
    patches->count = kept;
}

// The patches that are joined so far.
struct part {
    struct cell_box box;
    int area; // 0 once it has joined another
};

static bool are_one(const struct part *large, const struct part *small, const struct build *build) {
    struct cell_box both = cell_box_join(large->box, small->box);
    int gap_across = cell_box_width(both) - cell_box_width(large->box) - cell_box_width(small->box);
    int gap_down = cell_box_height(both) - cell_box_height(large->box) - cell_box_height(small->box);
    struct figure usual = build_at(build, both.bottom);
    bool is_fragment = small->area < FRAGMENT * (usual.area > 0 ? usual.area : large->area / 2.0);
    double width = usual.area > 0 ? usual.width : sqrt(large->area);
    if (is_fragment && max_int(gap_across, gap_down) < FRAGMENT_GAP * width) {
        return true;
    }
    bool is_stacked = -gap_across > min_int(cell_box_width(large->box), cell_box_width(small->box)) / 2 &&
                      gap_down < STACKED_GAP * cell_box_height(both);
    bool is_cut_in_two = is_stacked && gap_down < CUT_GAP * cell_box_height(both);
    if (is_cut_in_two && (build_is_from_side(build) || usual.area == 0)) {
        return true;
    }
    return (is_stacked || max_int(gap_across, gap_down) <= 0) &&
           cell_box_height(both) < TALLEST * usual.height && cell_box_width(both) < WIDEST * usual.width &&
           large->area + small->area < TALLEST * TALLEST * usual.area;
}

// Joins the parts that are one, and returns whether there were any. `owners` has the part that each patch is
// in.
static bool join_parts(struct part *parts, int *owners, int count, const struct build *build) {
    bool has_joined = false;
    for (int large = 0; large < count; large++) {
        for (int small = 0; parts[large].area && small < count; small++) {
            if (small == large || !parts[small].area || parts[small].area > parts[large].area ||
                !are_one(&parts[large], &parts[small], build)) {
                continue;
            }
            parts[large].box = cell_box_join(parts[large].box, parts[small].box);
            parts[large].area += parts[small].area;
            parts[small].area = 0;
            for (int i = 0; i < count; i++) {
                owners[i] = owners[i] == small ? large : owners[i];
            }
            has_joined = true;
        }
    }
    return has_joined;
}

// At the picture's edge, a scrap is as likely to be the shadow of someone outside.
static bool is_too_small(const struct part *part, const struct blob_search *search) {
    return part->area < search->least ||
           (cell_box_is_at_edge(part->box, search->cells) &&
            part->area < SCRAP * build_at(search->build, part->box.bottom).area);
}

void blobs_find(struct blobs *blobs, struct silhouette *silhouette, const struct blob_search *search,
                uint8_t *uses) {
    const struct patches *patches = &silhouette->patches;
    cut_off_ghosts(silhouette, search, uses);
    memcpy(silhouette->scratch, silhouette->mask, cells_count(search->cells));
    patches_find(&silhouette->patches, silhouette->scratch, search->cells,
                 min_int(LEAST_PATCH, search->least));
    drop_false_patches(silhouette, search, uses);
    struct part parts[MAX_PATCHES];
    int owners[MAX_PATCHES];
    for (int i = 0; i < patches->count; i++) {
        parts[i] = (struct part){patches->all[i].box, patches->all[i].count};
        owners[i] = i;
    }
    while (join_parts(parts, owners, patches->count, search->build)) {
    }
    struct spot *free_spots = blobs->spots;
    blobs->count = 0;
    for (int part = 0; part < patches->count && blobs->count < MAX_BLOBS; part++) {
        if (is_too_small(&parts[part], search)) {
            continue;
        }
        struct patch whole = {free_spots, parts[part].area, parts[part].box};
        for (int i = 0; i < patches->count; i++) {
            if (owners[i] == part) {
                memcpy(free_spots, patches->all[i].spots, patches->all[i].count * sizeof *free_spots);
                free_spots += patches->all[i].count;
            }
        }
        blobs->all[blobs->count++] = (struct blob_of_people){
            whole, .moves = patch_share(&whole, search->cells, search->background->moves) >= LEAST_MOVING};
    }
}
