#include "viewer/view/hearing.h"

#include "common/maths.h"

#define STALE_TICKS 15   // a viewer that has stalled does not play all that it has missed
#define FADING_WIDTH 0.2 // of the picture: how far beyond it things are heard
#define OUT_OF_SIGHT 0.3 // their least nearness, but on a wall, where another screen plays them
// In a fish's own lengths.
#define FISH_END 0.4 // from its centre
#define END_REACH 0.2
#define NEAR_SURFACE 0.3F
#define FISH_STEEPNESS 0.2F // a dent's depth over its radius, which a fish's stay below

static bool is_at_end(const struct cue *cue, const struct pose *fish, double ahead) {
    double dx = fish->x + ahead * fish->size * cosf(fish->angle) - cue->x;
    double dy = fish->y + ahead * fish->size * sinf(fish->angle) - cue->y;
    return dx * dx + dy * dy < squared(END_REACH * fish->size);
}

static enum cue_fish find_fish(const struct cue *cue, const struct buffer *list) {
    const struct pose *fish = (const struct pose *)list->data;
    enum cue_fish found = CUE_NO_FISH;
    for (size_t i = 0; cue->depth < FISH_STEEPNESS * cue->radius && i < list->size / sizeof *fish; i++) {
        if (fish[i].fish.depth >= NEAR_SURFACE) {
            continue;
        }
        if (fish[i].gape > 0 && is_at_end(cue, &fish[i], FISH_END)) {
            return CUE_AT_MOUTH;
        }
        found = is_at_end(cue, &fish[i], -FISH_END) ? CUE_AT_TAIL : found;
    }
    return found;
}

static void place(const struct view *view, struct cue *cue) {
    const double *window = view->placement.window;
    double shown[2];
    bool is_ahead = camera_project(&view->camera, view->aspect, (struct vector){cue->x, cue->y, 0}, shown);
    double x = is_ahead ? (shown[0] - window[0]) / (window[2] - window[0]) : 0.5;
    double y = is_ahead ? (shown[1] - window[1]) / (window[3] - window[1]) : 2;
    double beyond = fmax(fmax(fabs(x - 0.5), fabs(y - 0.5)) - 0.5, 0);
    cue->across = (float)clamp(x, 0, 1);
    cue->nearness = (float)fmax(1 - beyond / FADING_WIDTH, view->placement.wall ? 0 : OUT_OF_SIGHT);
}

struct moment_heard hearing_take(struct view *view, double tick) {
    struct playout *playout = &view->playout;
    int count = 0;
    for (int i = 0; i < playout->cue_count; i++) {
        struct cue cue = playout->cues[i];
        place(view, &cue);
        cue.fish = find_fish(&cue, &view->poses.lists[POSES_FISH]);
        if (cue.tick > tick - STALE_TICKS && cue.nearness > 0) {
            playout->cues[count++] = cue;
        }
    }
    playout->cue_count = 0;
    playout->keeps_cues = true;
    return (struct moment_heard){playout->cues, count, tick, view->shading.look.lapping};
}

double hearing_volume(const struct view *view, double tick) {
    const struct look *look = &view->shading.look;
    return view_is_live(view) ? look->volume * fading_read(&view->shading.fading, look->brightness, tick) : 0;
}
