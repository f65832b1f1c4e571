#include "tools/camera/people.h"

#define SURE_SECONDS 0.06
#define LOST_SECONDS 0.35
#define HIDDEN_SECONDS 0.8  // after which two that take the room of one are one
#define CROWDED_SECONDS 0.4 // after which one that takes the room of two is two
#define MEASURE_SECONDS 0.35
#define REACH 1.5 // radii from where they should be, within which a blob can be their own
// In a person's usual areas: what each further one adds to a blob, at the least to stay, and to be counted
// anew.
#define ROOM_TO_STAY 0.3
#define ROOM_TO_COME 0.7
#define ROOM_EACH 1.1
#define TALLEST 1.55 // one person's height, over the usual
#define STOUTEST 1.4 // one person's area, over what is usual for their height
// How long it takes to follow a change. The parts of a shared blob say little of who is where.
#define VELOCITY_SECONDS 0.15
#define SIZE_SECONDS 0.2
#define SHARED_PLACE_SECONDS 0.15
#define SHARED_VELOCITY_SECONDS 2.0
#define SIDE_SQUASH 0.4 // from the side, how much a distance up or down counts

struct frame {
    const struct cells *cells;
    struct build *build;
    double squash;
};

// One person's cells of a blob.
struct share {
    struct vec sum;
    int count;
    struct cell_box box;
};

static double share_in(double seconds, const struct frame *frame) {
    return -expm1(-frame->cells->seconds / seconds);
}

static double distance2(const struct person *person, struct spot spot, const struct frame *frame) {
    struct vec away = {spot.x - person->at.x, (spot.y - person->at.y) * frame->squash};
    return vec_dot(away, away);
}

// Returns -1 if none is near.
static int nearest_blob(const struct person *person, const struct blobs *blobs, const struct frame *frame) {
    int nearest = -1;
    double least = REACH * REACH * person->area / PI;
    for (int i = 0; i < blobs->count && least > 1; i++) {
        const struct patch *patch = &blobs->all[i].patch;
        for (const struct spot *spot = patch->spots; spot < patch->spots + patch->count; spot++) {
            if (distance2(person, *spot, frame) < least) {
                least = distance2(person, *spot, frame);
                nearest = i;
            }
        }
    }
    return nearest;
}

// Gives each cell to the nearest of those who claim the blob. Returns the cell that is furthest from them
// all.
static struct spot share_out(const struct patch *patch, struct person *const *owners, int count,
                             const struct frame *frame, struct share *shares) {
    struct spot furthest = patch->spots[0];
    double most = 0;
    for (const struct spot *spot = patch->spots; spot < patch->spots + patch->count; spot++) {
        struct share *share = shares;
        double least = INFINITY;
        for (int i = 0; i < count; i++) {
            if (distance2(owners[i], *spot, frame) < least) {
                least = distance2(owners[i], *spot, frame);
                share = &shares[i];
            }
        }
        struct cell_box cell = {spot->x, spot->y, spot->x, spot->y};
        share->box = share->count++ ? cell_box_join(share->box, cell) : cell;
        share->sum = vec_add(share->sum, (struct vec){spot->x, spot->y});
        if (least > most) {
            most = least;
            furthest = *spot;
        }
    }
    return furthest;
}

// For one that has its place, area, box and blob.
static void add_person(struct people *people, struct person person) {
    if (people->count < MAX_PEOPLE) {
        person.id = people->next_id = people->next_id % INT32_MAX + 1;
        person.start = person.at;
        person.to_feet = person.box.bottom - person.at.y;
        people->all[people->count++] = person;
    }
}

static void see(struct person *person, const struct share *share, bool is_shared, const struct frame *frame) {
    person->unseen = 0;
    if (!share->count) {
        return;
    }
    struct vec surprise = vec_sub(vec_scale(share->sum, 1.0 / share->count), person->at);
    person->at = vec_along(person->at, surprise, is_shared ? share_in(SHARED_PLACE_SECONDS, frame) : 1);
    person->velocity = vec_along(person->velocity, surprise,
                                 share_in(is_shared ? SHARED_VELOCITY_SECONDS : VELOCITY_SECONDS, frame) /
                                     frame->cells->seconds);
    person->box = share->box;
    person->to_feet += share_in(SIZE_SECONDS, frame) * (share->box.bottom - person->at.y - person->to_feet);
    if (!is_shared) {
        person->is_guess = false;
        person->area += share_in(SIZE_SECONDS, frame) * (share->count - person->area);
    }
    person->has_walked |= vec_distance(person->at, person->start) > sqrt(person->area) / 2;
}

// Someone who fills most of the picture's height may lose the top of their head.
static bool is_cut_off(struct cell_box box, const struct cells *cells) {
    box.top += cell_box_height(box) > cells->rows / 2;
    return cell_box_is_at_edge(box, cells);
}

static void measure(struct person *person, const struct blob_of_people *blob, const struct frame *frame) {
    struct cell_box box = blob->patch.box;
    person->unmeasured += frame->cells->seconds;
    if (person->is_sure && person->has_walked && blob->moves && person->unmeasured >= MEASURE_SECONDS &&
        person->samples < SAMPLES_EACH && !is_cut_off(box, frame->cells)) {
        person->unmeasured = 0;
        person->samples++;
        build_add(frame->build, (struct figure){(float)cell_box_width(box), (float)cell_box_height(box),
                                                (float)blob->patch.count, (float)box.bottom});
    }
}

// How many people a blob has room for, if the last of them needs only `least` of a person's area.
static int room_in(const struct patch *patch, double usual, double least) {
    double further = patch->count / usual - 1 - least;
    return further < 0 ? 1 : 2 + (int)(further / ROOM_EACH);
}

static bool has_room_for_more(const struct patch *patch, int count, const struct frame *frame) {
    struct figure usual = build_at(frame->build, patch->box.bottom);
    if (!build_is_sure(frame->build) || room_in(patch, usual.area, ROOM_TO_COME) <= count) {
        return false;
    }
    // From the side, someone who is merely tall, or near, has the usual proportions.
    double scale = cell_box_height(patch->box) / (double)usual.height;
    return !build_is_from_side(frame->build) || scale > TALLEST ||
           patch->count > STOUTEST * scale * scale * usual.area;
}

static void follow_blob(struct people *people, const struct blobs *blobs, int index,
                        const struct frame *frame) {
    const struct blob_of_people *blob = &blobs->all[index];
    const struct patch *patch = &blob->patch;
    struct person *owners[MAX_PEOPLE];
    int count = 0;
    double largest = 0;
    for (struct person *person = people->all; person < people->all + people->count; person++) {
        if (person->blob == index) {
            owners[count++] = person;
            largest = fmax(largest, person->area);
        }
    }
    struct share shares[MAX_PEOPLE] = {0};
    struct spot furthest = share_out(patch, owners, count, frame, shares);
    if (!count) {
        add_person(people, (struct person){.at = vec_scale(shares->sum, 1.0 / patch->count),
                                           .area = patch->count,
                                           .box = patch->box,
                                           .blob = index});
        return;
    }
    double seconds = frame->cells->seconds;
    double usual = build_at(frame->build, patch->box.bottom).area;
    int room = room_in(patch, usual > 0 ? usual : largest, ROOM_TO_STAY);
    for (int i = 0; i < count; i++) {
        see(owners[i], &shares[i], count > 1, frame);
        owners[i]->hidden = i >= room ? owners[i]->hidden + seconds : 0;
        owners[i]->still = blob->moves ? 0 : owners[i]->still + seconds;
        // A part that was briefly apart is no newcomer.
        owners[i]->hidden += i >= room && !owners[i]->is_sure ? HIDDEN_SECONDS : 0;
    }
    if (count == 1 || owners[1]->is_guess) { // or a guess that was wrong could never be put right
        measure(owners[0], blob, frame);
    }
    owners[0]->crowded = has_room_for_more(patch, count, frame) ? owners[0]->crowded + seconds : 0;
    if (owners[0]->crowded > CROWDED_SECONDS) {
        owners[0]->crowded = 0;
        struct vec at = vec_scale(vec_add(owners[0]->at, (struct vec){furthest.x, furthest.y}), 0.5);
        add_person(people, (struct person){
                               .at = at, .area = usual, .box = patch->box, .blob = index, .is_guess = true});
    }
}

// One who was last seen at the picture's edge has walked out.
static bool is_lost(const struct person *person, const struct cells *cells) {
    bool may_return = person->is_sure && !cell_box_is_at_edge(person->box, cells);
    return person->unseen > (may_return ? LOST_SECONDS : 0) || person->hidden >= HIDDEN_SECONDS;
}

static void drop_lost(struct people *people, const struct cells *cells) {
    int kept = 0;
    people->gone_count = 0;
    for (struct person *person = people->all; person < people->all + people->count; person++) {
        if (!is_lost(person, cells)) {
            person->is_sure |= person->age >= SURE_SECONDS;
            people->all[kept++] = *person;
        } else if (person->is_sure) {
            people->gone[people->gone_count++] = person->id;
        }
    }
    people->count = kept;
}

void people_follow(struct people *people, const struct blobs *blobs, const struct cells *cells,
                   struct build *build) {
    const struct frame frame = {cells, build, build_is_from_side(build) ? SIDE_SQUASH : 1};
    for (struct person *person = people->all; person < people->all + people->count; person++) {
        person->at = vec_along(person->at, person->velocity, cells->seconds);
        person->age += cells->seconds;
        person->unseen += cells->seconds;
        person->blob = nearest_blob(person, blobs, &frame);
    }
    for (int blob = 0; blob < blobs->count; blob++) {
        follow_blob(people, blobs, blob, &frame);
    }
    drop_lost(people, cells);
}

struct vec people_place(const struct person *person, const struct build *build) {
    return (struct vec){person->at.x, person->at.y + (build_is_from_side(build) ? person->to_feet : 0)};
}
