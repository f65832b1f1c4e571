#include "protocol/outlines/natural.h"

#include "common/mem.h"
#include "common/random.h"
#include "common/vec.h"

#define STONE_STRETCH 1.17
#define CORNER_SHARPNESS 14.0 // a power: the higher, the less worn a stone's corners are
#define WIDEST_BANK 0.125     // of the pond's shorter side
#define POINT_SPACING 0.3     // widths of the bank
enum {
    STONE_POINTS = 64,
    STONE_SIDES = 7,
    BANK_HANDLES = 14,
};

// The bends of a bank's shore, in widths of the bank.
static const struct { double length, depth; } bends[] = {{23, 0.3}, {13, 0.3}, {7.5, 0.17}, {3.5, 0.05}};

// A lopsided polygon with worn corners. Its points are in metres.
static int draw_stone(const struct obstacle *stone, struct vec size, struct vec *points) {
    uint64_t seed = (uint64_t)stone->seed;
    struct vec sides[STONE_SIDES]; // each one's direction, over its distance from the centre
    for (int i = 0; i < STONE_SIDES; i++) {
        struct vec way = vec_at_angle(2 * PI * (i + random_between(&seed, -0.35, 0.35)) / STONE_SIDES);
        sides[i] = vec_scale(way, 1 / random_between(&seed, 0.8, 1.08));
    }
    struct vec centre = {stone->x * size.x, stone->y * size.y};
    struct vec along = vec_scale(vec_at_angle(radians(stone->angle)), stone->radius * STONE_STRETCH);
    struct vec across = vec_scale(vec_at_angle(radians(stone->angle + 90)), stone->radius / STONE_STRETCH);
    for (int i = 0; i < STONE_POINTS; i++) {
        struct vec way = vec_at_angle(2 * PI * i / STONE_POINTS);
        double sum = 0;
        for (int side = 0; side < STONE_SIDES; side++) {
            sum += portable_pow(fmax(vec_dot(way, sides[side]), 0), CORNER_SHARPNESS);
        }
        way = vec_scale(way, portable_pow(sum, -1 / CORNER_SHARPNESS));
        points[i] = vec_along(vec_along(centre, along, way.x), across, way.y);
    }
    return STONE_POINTS;
}

// The pond's edge with its corners rounded, clockwise from the top left.
struct rim {
    struct vec centres[4]; // of the corners
    double radii[4];
    double straights[4]; // the length of the side after each corner
    double length;
};

static struct rim make_rim(struct vec size, uint64_t *seed) {
    struct rim rim = {0};
    for (int i = 0; i < 4; i++) {
        double radius = fmin(size.x, size.y) * random_between(seed, 0.24, 0.42);
        bool is_right = i == 1 || i == 2;
        rim.radii[i] = radius;
        rim.centres[i] = (struct vec){is_right ? size.x - radius : radius, i >= 2 ? size.y - radius : radius};
    }
    for (int i = 0; i < 4; i++) {
        rim.straights[i] = (i % 2 ? size.y : size.x) - rim.radii[i] - rim.radii[(i + 1) % 4];
        rim.length += PI / 2 * rim.radii[i] + rim.straights[i];
    }
    return rim;
}

// The point that lies `inset` inside the rim, `distance` along it.
static struct vec walk_rim(const struct rim *rim, double distance, double inset) {
    int corner = 0;
    for (; corner < 3 && distance > PI / 2 * rim->radii[corner] + rim->straights[corner]; corner++) {
        distance -= PI / 2 * rim->radii[corner] + rim->straights[corner];
    }
    double radius = rim->radii[corner];
    double turn = fmin(distance / radius, PI / 2);
    struct vec outward = vec_at_angle(PI + corner * PI / 2 + turn);
    struct vec point = vec_along(rim->centres[corner], outward, radius - inset);
    return vec_along(point, (struct vec){-outward.y, outward.x}, distance - turn * radius);
}

// A bank's shore as its seed has it.
struct shore {
    struct rim rim;
    double width;
    double phases[COUNT_OF(bends)];
};

static struct shore make_shore(const struct obstacle *bank, struct vec size) {
    uint64_t seed = (uint64_t)bank->seed;
    struct shore shore = {make_rim(size, &seed),
                          .width = fmin(bank->width, WIDEST_BANK * fmin(size.x, size.y))};
    for (int k = 0; k < COUNT_OF(bends); k++) {
        shore.phases[k] = random_next(&seed);
    }
    return shore;
}

// `share` is of the way round.
static struct vec walk_shore(const struct shore *shore, double share) {
    double inset = shore->width;
    for (int k = 0; k < COUNT_OF(bends); k++) {
        double times =
            ceil(shore->rim.length / (bends[k].length * shore->width)); // whole, so that the shore closes
        inset += shore->width * bends[k].depth * portable_sin(2 * PI * (times * share + shore->phases[k]));
    }
    return walk_rim(&shore->rim, share * shore->rim.length, inset);
}

// Moves a point of the shore as the bank's own points before and after it have been moved.
static struct vec pull(const struct shore *shore, const struct blob *points, struct vec size, double share,
                       struct vec at) {
    int count = blob_point_count(points);
    int before = (int)(share * count);
    double way = share * count - before;
    double eased = way * way * (3 - 2 * way);
    for (int side = 0; side < 2; side++) {
        int index = (before + side) % count;
        const double *wanted = blob_point(points, index);
        struct vec from = walk_shore(shore, (double)index / count);
        at = vec_along(at, (struct vec){wanted[0] * size.x - from.x, wanted[1] * size.y - from.y},
                       side ? eased : 1 - eased);
    }
    return at;
}

static int draw_bank(const struct obstacle *bank, struct vec size, struct vec *points) {
    const struct shore shore = make_shore(bank, size);
    int count = (int)fmin(shore.rim.length / (POINT_SPACING * shore.width), MAX_POINTS);
    for (int i = 0; i < count; i++) {
        double share = (double)i / count;
        points[i] = walk_shore(&shore, share);
        if (bank->points) {
            points[i] = pull(&shore, bank->points, size, share, points[i]);
        }
    }
    return count;
}

struct blob *natural_bank_points(const struct obstacle *bank, const double size[2]) {
    if (bank->points) {
        blob_retain(bank->points);
        return bank->points;
    }
    const struct shore shore = make_shore(bank, (struct vec){size[0], size[1]});
    struct vec points[BANK_HANDLES];
    for (int i = 0; i < BANK_HANDLES; i++) {
        struct vec at = walk_shore(&shore, (double)i / BANK_HANDLES);
        points[i] = (struct vec){at.x / size[0], at.y / size[1]};
    }
    return blob_create(points, sizeof points);
}

struct obstacle natural_as_polygon(const struct obstacle *obstacle, const struct layer_shape *grid) {
    struct obstacle polygon = *obstacle;
    bool is_bank = obstacle->shape == SHAPE_BANK;
    if (!is_bank && obstacle->shape != SHAPE_STONE) {
        blob_retain(polygon.points);
        return polygon;
    }
    struct vec size = {(double)grid->cell * grid->columns, (double)grid->cell * grid->rows};
    struct vec points[MAX_POINTS];
    int count = is_bank ? draw_bank(obstacle, size, points) : draw_stone(obstacle, size, points);
    for (int i = 0; i < count; i++) {
        points[i] = (struct vec){points[i].x / size.x, points[i].y / size.y};
    }
    polygon.shape = SHAPE_POLYGON;
    polygon.points = blob_create(points, count * sizeof *points);
    polygon.invert = obstacle->invert != is_bank;
    return polygon;
}
