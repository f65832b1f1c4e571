#include "tools/camera/silhouette.h"

#include "common/maths.h"
#include "tools/camera/banks.h"

#define DARK                                                                                                 \
    0.12F // of the mean level. It is added to both levels, since the ratio of two dark cells is only noise
// These are logarithms of factors.
#define DEEPEST_SHADOW (-0.62F)
#define BRIGHTEST_LAMP 0.55F
#define DEEPEST_DIMMING (-1.3F) // by a bank of lights
#define EDGE 0.2F               // across three cells
#define EDGE_SLACK 0.3F         // the share of the room's own edge that may show, as the camera shakes
// Of the nine cells round one, how many must be set for it to be.
enum {
    ANY = 1,
    MOST = 5,
    ALL = 9,
};

static float steepness(const float *plane, const struct cells *cells, int x, int y) {
    const float *row = plane + y * cells->columns;
    float across = row[min_int(x + 1, cells->columns - 1)] - row[max_int(x - 1, 0)];
    float down = plane[min_int(y + 1, cells->rows - 1) * cells->columns + x] -
                 plane[max_int(y - 1, 0) * cells->columns + x];
    return sqrtf(across * across + down * down);
}

static void find_edges(struct silhouette *silhouette, const struct background *background,
                       const struct cells *cells) {
    float dark = DARK * background->mean + 1;
    for (int i = 0; i < cells_count(cells); i++) {
        silhouette->room[i] = logf(background->level[i] + dark);
        silhouette->factor[i] = logf(background->now[i] + dark) - silhouette->room[i];
    }
    float edge = EDGE * fminf((float)(background->spec.threshold / USUAL_THRESHOLD), 1);
    for (int y = 0, i = 0; y < cells->rows; y++) {
        for (int x = 0; x < cells->columns; x++, i++) {
            silhouette->has_edge[i] =
                background->differs[i] &&
                (cells->is_depth || steepness(silhouette->factor, cells, x, y) >
                                        edge + EDGE_SLACK * steepness(silhouette->room, cells, x, y));
        }
    }
}

static void filter(const uint8_t *from, const struct cells *cells, int least, uint8_t *to) {
    int columns = cells->columns;
    for (int y = 0; y < cells->rows; y++) {
        const uint8_t *above = from + max_int(y - 1, 0) * columns;
        const uint8_t *here = from + y * columns;
        const uint8_t *below = from + min_int(y + 1, cells->rows - 1) * columns;
        uint8_t sums[MAX_CELLS_A_SIDE];
        for (int x = 0; x < columns; x++) {
            sums[x] = above[x] + here[x] + below[x];
        }
        for (int x = 0; x < columns; x++) {
            to[y * columns + x] =
                sums[max_int(x - 1, 0)] + sums[x] + sums[min_int(x + 1, columns - 1)] >= least;
        }
    }
}

// Leaves `mask` set for the banks' cells, and for their rims.
static void find_banks(struct silhouette *silhouette, struct background *background,
                       const struct cells *cells) {
    uint8_t *plain = silhouette->scratch;
    for (int i = 0; i < cells_count(cells); i++) {
        plain[i] =
            background->differs[i] && !silhouette->has_edge[i] && silhouette->factor[i] > DEEPEST_DIMMING;
    }
    banks_find(plain, silhouette->factor, cells, &silhouette->patches, background);
    filter(plain, cells, ANY, silhouette->mask);
}

void silhouette_find(struct silhouette *silhouette, struct background *background, const struct cells *cells,
                     const bool *ignored, uint8_t *uses) {
    uint8_t *mask = silhouette->mask;
    uint8_t *scratch = silhouette->scratch;
    find_edges(silhouette, background, cells);
    find_banks(silhouette, background, cells);
    for (int i = 0; i < cells_count(cells); i++) {
        float factor = silhouette->factor[i];
        bool is_body = silhouette->has_edge[i] || factor < DEEPEST_SHADOW || factor > BRIGHTEST_LAMP;
        uses[i] = mask[i] && !background->moves[i] ? CELL_ROOM : CELL_FREE;
        scratch[i] = background->differs[i] && is_body && !mask[i] && !ignored[i];
    }
    // Specks go, and then narrow gaps close.
    filter(scratch, cells, MOST - 1, mask);
    filter(mask, cells, ANY, scratch);
    filter(scratch, cells, ALL, mask);
}
