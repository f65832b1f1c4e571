#include "server/feeds/feed_request.h"

#include <string.h>

#include "common/maths.h"

struct framing framing_of(const struct subscription *wish) {
    struct framing framing = {wish->overview && !wish->region, {0, 0, FRAMING_PARTS, FRAMING_PARTS}};
    for (int axis = 0; wish->region && axis < 2; axis++) {
        double a = blob_point(wish->region, 0)[axis] * FRAMING_PARTS;
        double b = blob_point(wish->region, 1)[axis] * FRAMING_PARTS;
        framing.parts[axis] = min_int((int)fmin(a, b), FRAMING_PARTS - 1);
        framing.parts[axis + 2] = max_int((int)ceil(fmax(a, b)), framing.parts[axis] + 1);
    }
    return framing;
}

bool framing_equal(const struct framing *a, const struct framing *b) {
    return a->overview == b->overview && memcmp(a->parts, b->parts, sizeof a->parts) == 0;
}

bool framing_contains(const struct framing *outer, const struct framing *inner) {
    return !outer->overview && outer->parts[0] <= inner->parts[0] && outer->parts[1] <= inner->parts[1] &&
           outer->parts[2] >= inner->parts[2] && outer->parts[3] >= inner->parts[3];
}

double framing_area(const struct framing *framing) {
    const int *parts = framing->parts;
    return (double)(parts[2] - parts[0]) * (parts[3] - parts[1]) / (FRAMING_PARTS * FRAMING_PARTS);
}

int framing_factor(int columns, int rows) {
    double cells = (double)columns * rows;
    return cells <= OVERVIEW_ABOVE ? 1 : (int)ceil(sqrt(cells / OVERVIEW_CELLS));
}
