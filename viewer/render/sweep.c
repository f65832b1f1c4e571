#include "viewer/render/sweep.h"

#include <math.h>

struct band sweep_next(struct sweep *sweep, struct relighting relighting, int rows) {
    if (relighting.has_changed) {
        sweep->left = 1;
    }
    if (sweep->left > 0 && relighting.laps >= 1) {
        *sweep = (struct sweep){0};
        return (struct band){0, rows};
    }
    if (sweep->left <= 0) {
        return (struct band){0};
    }
    double end = fmin(sweep->at + relighting.laps, 1);
    struct band band = {(int)(sweep->at * rows), (int)(end * rows)};
    sweep->left -= end - sweep->at;
    sweep->at = end < 1 ? end : 0;
    return band;
}
