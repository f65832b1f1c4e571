#include "tools/camera/people.h"

#include "common/maths.h"

#define SURE_SECONDS 0.09
#define LOST_SECONDS 0.2
#define HIDDEN_SECONDS 1.0 // after which two that take the room of one are one
#define ONE_PERSON 1.25    // times the larger's area
#define REACH 1.5          // radii from where it should be, within which a blob can be its own
// The share of a surprise that goes to its place and to its velocity, while it shares a blob, whose parts say
// little of who is where; and to its velocity and its area while it does not.
#define SHARED_PLACE 0.2
#define SHARED_VELOCITY 0.01
#define OWN_VELOCITY 0.3
#define OWN_AREA 0.2

struct share {
    double x, y;
    int count;
};

static double distance2(const struct person *person, struct spot spot) {
    return (spot.x - person->x) * (spot.x - person->x) + (spot.y - person->y) * (spot.y - person->y);
}

// Returns -1 if none is near.
static int nearest_blob(const struct person *person, const struct blobs *blobs) {
    int nearest = -1;
    double least = REACH * REACH * person->area / PI;
    for (int i = 0; i < blobs->count && least > 1; i++) {
        for (int k = 0; k < blobs->all[i].count; k++) {
            if (distance2(person, blobs->all[i].spots[k]) < least) {
                least = distance2(person, blobs->all[i].spots[k]);
                nearest = i;
            }
        }
    }
    return nearest;
}

// Gives each cell to the nearest of those who claim the blob.
static void share_out(const struct patch *blob, struct person *const *owners, int count,
                      struct share *shares) {
    for (const struct spot *spot = blob->spots; spot < blob->spots + blob->count; spot++) {
        int nearest = 0;
        for (int i = 1; i < count; i++) {
            nearest = distance2(owners[i], *spot) < distance2(owners[nearest], *spot) ? i : nearest;
        }
        shares[nearest].x += spot->x;
        shares[nearest].y += spot->y;
        shares[nearest].count++;
    }
}

static void see(struct person *person, struct share share, bool is_shared) {
    person->unseen = 0;
    if (!share.count) {
        return;
    }
    const double surprise[2] = {share.x / share.count - person->x, share.y / share.count - person->y};
    person->x += (is_shared ? SHARED_PLACE : 1) * surprise[0];
    person->y += (is_shared ? SHARED_PLACE : 1) * surprise[1];
    for (int axis = 0; axis < 2; axis++) {
        person->velocity[axis] += (is_shared ? SHARED_VELOCITY : OWN_VELOCITY) * surprise[axis];
    }
    person->area += is_shared ? 0 : OWN_AREA * (share.count - person->area);
}

static void follow_blob(struct people *people, const struct patch *blob, struct person *const *owners,
                        int count, double seconds) {
    struct share shares[MAX_PEOPLE] = {0};
    share_out(blob, owners, count, shares);
    if (!count && people->count < MAX_PEOPLE) {
        people->next_id = people->next_id % INT32_MAX + 1;
        people->all[people->count++] = (struct person){.id = people->next_id,
                                                       .x = shares->x / blob->count,
                                                       .y = shares->y / blob->count,
                                                       .area = blob->count};
    }
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, owners[i]->area);
    }
    for (int i = 0; i < count; i++) { // the oldest first
        see(owners[i], shares[i], count > 1);
        owners[i]->hidden = i && blob->count < ONE_PERSON * largest ? owners[i]->hidden + seconds : 0;
    }
}

void people_follow(struct people *people, const struct blobs *blobs, double seconds) {
    int claims[MAX_PEOPLE];
    int known = people->count;
    for (int i = 0; i < known; i++) {
        struct person *person = &people->all[i];
        person->x += person->velocity[0];
        person->y += person->velocity[1];
        person->age += seconds;
        person->unseen += seconds;
        claims[i] = nearest_blob(person, blobs);
    }
    for (int blob = 0; blob < blobs->count; blob++) {
        struct person *owners[MAX_PEOPLE];
        int count = 0;
        for (int i = 0; i < known; i++) {
            if (claims[i] == blob) {
                owners[count++] = &people->all[i];
            }
        }
        follow_blob(people, &blobs->all[blob], owners, count, seconds);
    }
    int kept = 0;
    people->gone_count = 0;
    for (struct person *person = people->all; person < people->all + people->count; person++) {
        person->is_sure |= person->age >= SURE_SECONDS && person->unseen == 0;
        if (person->unseen <= (person->is_sure ? LOST_SECONDS : 0) && person->hidden < HIDDEN_SECONDS) {
            people->all[kept++] = *person;
        } else if (person->is_sure) {
            people->gone[people->gone_count++] = person->id;
        }
    }
    people->count = kept;
}
