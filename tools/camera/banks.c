#include "tools/camera/banks.h"

#include "common/maths.h"

#define BANK_SHARE 0.09 // of the picture: nobody is so large and so plain
#define MOST_MOVING 0.5 // of a bank's cells, or its light has not settled yet

// Of a row or a column. It is empty if `first` is after `last`.
struct span {
    int first, last;
};

static void widen(struct span *span, int place) {
    *span = (struct span){min_int(span->first, place), max_int(span->last, place)};
}

static bool holds(struct span span, int place) {
    return place > span.first && place < span.last;
}

static void relight_holes(const struct patch *bank, const uint8_t *plain, const float *factors,
                          const struct cells *cells, struct background *background) {
    struct span rows[MAX_CELLS_A_SIDE];
    struct span columns[MAX_CELLS_A_SIDE];
    for (int i = 0; i < MAX_CELLS_A_SIDE; i++) {
        rows[i] = columns[i] = (struct span){MAX_CELLS_A_SIDE, -1};
    }
    float sum = 0;
    for (const struct spot *spot = bank->spots; spot < bank->spots + bank->count; spot++) {
        widen(&rows[spot->y], spot->x);
        widen(&columns[spot->x], spot->y);
        sum += factors[spot->y * cells->columns + spot->x];
    }
    float light = expf(sum / (float)bank->count);
    for (int y = bank->box.top; y <= bank->box.bottom; y++) {
        for (int x = bank->box.left; x <= bank->box.right; x++) {
            int i = y * cells->columns + x;
            if (!plain[i] && (holds(rows[y], x) || holds(columns[x], y))) {
                background->level[i] *= light;
            }
        }
    }
}

void banks_find(uint8_t *plain, const float *factors, const struct cells *cells, struct patches *patches,
                struct background *background) {
    patches_find(patches, plain, cells, (int)(BANK_SHARE * cells_count(cells)) + 1);
    for (const struct patch *bank = patches->all; bank < patches->all + patches->count; bank++) {
        patch_paint(bank, cells, 1, plain);
        if (patch_share(bank, cells, background->moves) < MOST_MOVING) {
            relight_holes(bank, plain, factors, cells, background);
        }
    }
}
