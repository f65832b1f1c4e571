#include "protocol/pictures/thin_lines.h"

#include <stdlib.h>

#include "common/buffer.h"
#include "common/maths.h"

// A line crosses the rows, or else the columns, in short runs of ink. Each run is joined to those that it
// touches in the scan before.
enum {
    MOST_SCANS = 2048,
    MOST_WITH_FAINT = 10 * MAX_LINE_PIECES,
    FAINT = 64,       // of 255: less ink than this ends a run
    FULL = 128,       // a pixel with this much is dark
    HAIRLINE = 3,     // pixels of ink, below which a line is thin at any scale
    WIDEST_SHARE = 8, // a run of more than an eighth of the picture is no line on any grid
};

struct run {
    int start, end; // exclusive
    int ink;        // of all its pixels
    int most;       // in one of them
    int number;     // among all runs
};

// Smoothing spreads a dark hairline over two pale pixels here and there. A pale run counts only as part of
// such a line: where it leads, with much the same ink, to a run with just one dark pixel.
enum tone {
    TONE_PALE,
    TONE_DARK,
    TONE_HAIRLINE,
};

// The two runs of a piece.
struct link {
    int before, after;
    bool is_even; // they have much the same ink
};

struct findings {
    struct buffer tones;         // a byte for each run
    struct buffer pieces, links; // one of each for each piece
    int strong_count;            // of the pieces that are not faint
};

static bool is_faint(struct run run) {
    return run.most < FULL && run.end - run.start == 1;
}

static enum tone tone_of(const struct run *run) {
    if (run->most >= FULL) {
        return run->ink - run->most < FULL ? TONE_HAIRLINE : TONE_DARK;
    }
    return run->ink >= 2 * (FULL - 1) ? TONE_DARK : TONE_PALE; // black, shared evenly by two pixels
}

// The picture's rows, or its columns.
struct scanning {
    const struct pixels *grey;
    bool dark;
    int axis;          // along which a scan runs
    int length, count; // pixels in a scan; and scans that there could be
    int stride;        // from one that is made to the next
};

static void find_runs(const struct scanning *scanning, int scan, struct buffer *runs, struct buffer *tones) {
    const struct pixels *grey = scanning->grey;
    const uint8_t *first = grey->data + (size_t)scan * (scanning->axis ? 1 : grey->width);
    const size_t step = scanning->axis ? grey->width : 1;
    const int widest = max_int(max_int(grey->width, grey->height) / WIDEST_SHARE, HAIRLINE);
    int start = 0;
    int most = 0;
    int sum = 0;
    runs->size = 0;
    for (int at = 0; at <= scanning->length; at++) {
        int ink = 0;
        if (at < scanning->length) {
            ink = scanning->dark ? 255 - first[at * step] : first[at * step];
        }
        if (ink >= FAINT) {
            most = max_int(most, ink);
            sum += ink;
            continue;
        }
        if (sum && at - start <= widest && (most >= FULL || at - start <= 2)) {
            struct run run = {start, at, .ink = sum, .most = most, .number = (int)tones->size};
            buffer_append(runs, &run, sizeof run);
            buffer_put_uint(tones, tone_of(&run), 1);
        }
        start = at + 1;
        most = sum = 0;
    }
}

static void add_piece(const struct scanning *scanning, int scan, struct run before, struct run after,
                      struct findings *found) {
    struct link link = {before.number, after.number,
                        .is_even = 2 * abs(before.ink - after.ink) <= max_int(before.ink, after.ink)};
    buffer_append(&found->links, &link, sizeof link);
    struct line_piece piece = {.is_faint = is_faint(before) || is_faint(after)};
    found->strong_count += !piece.is_faint;
    // Runs that only touch corners are joined there, however long they are.
    if (scanning->stride == 1 && (before.end == after.start || after.end == before.start)) {
        int from = before.end == after.start ? before.end - 1 : before.start;
        int to = before.end == after.start ? after.start : after.end - 1;
        before = (struct run){.start = from, .end = from + 1};
        after = (struct run){.start = to, .end = to + 1};
    }
    const int along = scanning->axis;
    const float length = (float)scanning->length;
    piece.from[along] = 0.5F * (float)(before.start + before.end) / length;
    piece.to[along] = 0.5F * (float)(after.start + after.end) / length;
    piece.from[1 - along] = ((float)(scan - scanning->stride) + 0.5F) / (float)scanning->count;
    piece.to[1 - along] = ((float)scan + 0.5F) / (float)scanning->count;
    // A slanting hairline's pixels touch only at their corners, however far it is enlarged.
    float width = (float)max_int(before.ink, after.ink) / 255;
    piece.width[along] = width < HAIRLINE ? 0 : width / length;
    buffer_append(&found->pieces, &piece, sizeof piece);
}

static void join_runs(const struct scanning *scanning, int scan, const struct buffer *before,
                      const struct buffer *after, struct findings *found) {
    const struct run *old = (const struct run *)before->data;
    const struct run *fresh = (const struct run *)after->data;
    const size_t old_count = before->size / sizeof *old;
    size_t first = 0;
    for (size_t i = 0; i < after->size / sizeof *fresh; i++) {
        while (first < old_count && old[first].end + scanning->stride <= fresh[i].start) {
            first++;
        }
        for (size_t j = first; j < old_count && old[j].start < fresh[i].end + scanning->stride; j++) {
            add_piece(scanning, scan, old[j], fresh[i], found);
        }
    }
}

static void follow_hairline(uint8_t *tones, int from, int to) {
    if (tones[from] == TONE_HAIRLINE && tones[to] == TONE_PALE) {
        tones[to] = TONE_HAIRLINE;
    }
}

static bool has_too_many(const struct findings *found) {
    return found->strong_count > MAX_LINE_PIECES || found->links.size / sizeof(struct link) > MOST_WITH_FAINT;
}

// Returns NULL if there are too many.
static struct blob *keep_dark_pieces(struct findings *found) {
    const struct link *links = (const struct link *)found->links.data;
    struct line_piece *pieces = (struct line_piece *)found->pieces.data;
    uint8_t *tones = found->tones.data;
    const int count = (int)(found->links.size / sizeof *links);
    if (has_too_many(found)) {
        return NULL;
    }
    for (int i = 0; i < count; i++) {
        if (links[i].is_even) {
            follow_hairline(tones, links[i].before, links[i].after);
        }
    }
    for (int i = count - 1; i >= 0; i--) {
        if (links[i].is_even) {
            follow_hairline(tones, links[i].after, links[i].before);
        }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (tones[links[i].before] != TONE_PALE || tones[links[i].after] != TONE_PALE) {
            pieces[kept++] = pieces[i];
        }
    }
    return blob_create(pieces, kept * sizeof *pieces);
}

struct blob *thin_lines_find(const struct pixels *grey, bool dark) {
    struct findings found = {0};
    struct buffer runs[2] = {0};
    for (int axis = 0; axis < 2; axis++) {
        struct scanning scanning = {.grey = grey,
                                    .dark = dark,
                                    .axis = axis,
                                    .length = axis ? grey->height : grey->width,
                                    .count = axis ? grey->width : grey->height,
                                    .stride = pixels_shrink_factor(grey->width, grey->height, MOST_SCANS)};
        runs[1].size = 0;
        for (int i = 0; i * scanning.stride < scanning.count && !has_too_many(&found); i++) {
            find_runs(&scanning, i * scanning.stride, &runs[i % 2], &found.tones);
            join_runs(&scanning, i * scanning.stride, &runs[1 - i % 2], &runs[i % 2], &found);
        }
    }
    struct blob *list = keep_dark_pieces(&found);
    buffer_destroy(&found.tones);
    buffer_destroy(&found.pieces);
    buffer_destroy(&found.links);
    buffer_destroy(&runs[0]);
    buffer_destroy(&runs[1]);
    return list;
}
