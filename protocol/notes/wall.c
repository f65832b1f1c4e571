#include "protocol/notes/wall.h"

#include <string.h>

#include "common/maths.h"
#include "common/mem.h"

#define TOUCHING 1e-3 // millimetres of overlap that are only rounding

const struct wall_screen *wall_find(const struct wall *wall, const char *name) {
    for (int i = 0; i < wall->count; i++) {
        if (strcmp(wall->screens[i].name, name) == 0) {
            return &wall->screens[i];
        }
    }
    return NULL;
}

void wall_bounds(const struct wall *wall, double box[4]) {
    memcpy(box, wall->screens[0].box, sizeof wall->screens[0].box);
    for (int i = 1; i < wall->count; i++) {
        for (int axis = 0; axis < 2; axis++) {
            box[axis] = fmin(box[axis], wall->screens[i].box[axis]);
            box[axis + 2] = fmax(box[axis + 2], wall->screens[i].box[axis + 2]);
        }
    }
}

bool wall_screens_overlap(const struct wall_screen *a, const struct wall_screen *b) {
    return a != b && fmin(a->box[2], b->box[2]) - fmax(a->box[0], b->box[0]) > TOUCHING &&
           fmin(a->box[3], b->box[3]) - fmax(a->box[1], b->box[1]) > TOUCHING;
}

// That place has one screen's left edge and one's top edge beside it.
int wall_deepest_overlap(const struct wall *wall) {
    const struct wall_screen *end = wall->screens + wall->count;
    int deepest = 1;
    for (const struct wall_screen *left = wall->screens; left < end; left++) {
        for (const struct wall_screen *top = wall->screens; top < end; top++) {
            double x = left->box[0] + 2 * TOUCHING;
            double y = top->box[1] + 2 * TOUCHING;
            int count = 0;
            for (const struct wall_screen *each = wall->screens; each < end; each++) {
                count += x > each->box[0] && x < each->box[2] && y > each->box[1] && y < each->box[3];
            }
            deepest = max_int(deepest, count);
        }
    }
    return deepest;
}

static void write_light(const struct wall *wall, struct buffer *out) {
    buffer_put_f64(out, wall->black_level);
    for (const struct wall_screen *screen = wall->screens; screen < wall->screens + wall->count; screen++) {
        buffer_put_f64(out, screen->brightness);
        buffer_put_f64(out, screen->mask_feather);
        buffer_put_uint(out, screen->mask_points, 1);
        for (int i = 0; i < 2 * screen->mask_points; i++) {
            buffer_put_f32(out, screen->mask[i]);
        }
    }
}

static void read_light(struct wall *wall, struct reader *in) {
    wall->black_level = reader_f64(in, 0, 1);
    for (struct wall_screen *screen = wall->screens; screen < wall->screens + wall->count; screen++) {
        double brightness = reader_f64(in, 0, 1);
        screen->brightness = in->failed ? 1 : brightness; // as from a release that sends none of this
        screen->mask_feather = reader_f64(in, 0, 1e9);
        screen->mask_points = reader_int_within(in, 1, 0, WALL_MAX_MASK_POINTS);
        for (int i = 0; i < 2 * screen->mask_points; i++) {
            screen->mask[i] = reader_f32(in, -1e3F, 1e3F);
        }
    }
}

void wall_write(const struct wall *wall, struct buffer *out) {
    if (!wall->count) {
        return;
    }
    buffer_put_f64(out, wall->delay);
    buffer_put_f64(out, wall->gamma);
    buffer_put_uint(out, wall->pattern | wall->regions << 1, 1);
    buffer_put_uint(out, wall->count, 1);
    for (const struct wall_screen *screen = wall->screens; screen < wall->screens + wall->count; screen++) {
        buffer_put_uint(out, strlen(screen->name), 1);
        buffer_append(out, screen->name, strlen(screen->name));
        buffer_put_uint(out, screen->projector | screen->pattern << 1, 1);
        for (int i = 0; i < COUNT_OF(screen->box); i++) {
            buffer_put_f64(out, screen->box[i]);
        }
        for (int i = 0; i < COUNT_OF(screen->corners); i++) {
            buffer_put_f64(out, screen->corners[i]);
        }
    }
    write_light(wall, out);
}

static bool read_screen(struct wall_screen *screen, struct reader *in) {
    size_t size = reader_int_within(in, 1, 1, NAME_MAX_BYTES);
    const uint8_t *name = reader_bytes(in, size);
    if (name) {
        memcpy(screen->name, name, size);
    }
    uint64_t flags = reader_uint(in, 1);
    screen->projector = flags & 1;
    screen->pattern = flags & 2;
    for (int i = 0; i < COUNT_OF(screen->box); i++) {
        screen->box[i] = reader_f64(in, -1e9, 1e9);
    }
    for (int i = 0; i < COUNT_OF(screen->corners); i++) {
        screen->corners[i] = reader_f64(in, -1e9, 1e9);
    }
    return !in->failed && screen->box[2] - screen->box[0] > TOUCHING &&
           screen->box[3] - screen->box[1] > TOUCHING;
}

void wall_read(struct wall *wall, struct reader in) {
    memset(wall, 0, sizeof *wall);
    wall->delay = reader_f64(&in, 0, 10);
    wall->gamma = reader_f64(&in, 0.1, 10);
    uint64_t flags = reader_uint(&in, 1);
    wall->pattern = flags & 1;
    wall->regions = flags & 2;
    int count = reader_int_within(&in, 1, 0, WALL_MAX_SCREENS);
    while (wall->count < count && read_screen(&wall->screens[wall->count], &in)) {
        wall->count++;
    }
    read_light(wall, &in);
}
