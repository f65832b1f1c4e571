#include "server/pond/feet.h"

#include <string.h>

#include "protocol/scene/measure.h"

// In metres from a person's middle.
#define OWN_REACH 0.33    // within which any foot is theirs
#define STRIDE_REACH 0.85 // within which one is if they lack a foot
#define SAME_PERSON 0.28  // between two middles
#define LOST_SECONDS 0.4  // with no feet, as between the packets of a large frame
enum {
    NOBODY = -1,
    PERSON_IDS = 1 << 20, // from INT32_MIN on, where no tracker's own are
};

// Of one person, in one frame.
struct share {
    double sum[2];
    int count;
    int of_profile[CONTACT_PROFILES]; // a tracker may give a cursor for the body, and objects for its feet
    bool has_moved;
};

// Returns `count` if there is none.
static int find_foot(const struct feet *feet, const struct sender *sender, int id) {
    int i = 0;
    while (i < feet->count && (feet->all[i].sender != sender || feet->all[i].id != id)) {
        i++;
    }
    return i;
}

bool feet_has(const struct feet *feet, const struct sender *sender, int id) {
    return find_foot(feet, sender, id) < feet->count;
}

void feet_lift(struct feet *feet, const struct sender *sender, int id) {
    int index = find_foot(feet, sender, id);
    if (index == feet->count) {
        return;
    }
    feet->all[index] = feet->all[--feet->count];
    bool has_feet = false;
    for (int i = 0; i < feet->count; i++) {
        has_feet |= feet->all[i].sender == sender;
    }
    for (int i = 0; i < feet->walker_count; i++) { // no frame need follow its last
        feet->walkers[i].has_feet &= has_feet || feet->walkers[i].sender != sender;
    }
}

void feet_take(struct feet *feet, struct sender *sender, const struct touch *touch, struct error *warning) {
    int i = find_foot(feet, sender, touch->id);
    if (touch->phase == TOUCH_UP) {
        feet_lift(feet, sender, touch->id);
    } else if (i == MAX_FEET) {
        error_format(warning, ERROR_LIMIT, "trackers may have %d feet in all", MAX_FEET);
    } else {
        feet->count += i == feet->count;
        feet->all[i] =
            (struct foot){sender, touch->id, touch->profile, {touch->x, touch->y}, .has_moved = true};
    }
}

// The nearest person who is close, or with `striding`, who is within a stride and lacks a foot.
static int find_owner(const struct feet *feet, const struct foot *foot, const struct share *shares,
                      bool striding, const struct settings *settings) {
    int owner = NOBODY;
    double least = (striding ? STRIDE_REACH : OWN_REACH) * measure_stature(settings);
    for (int i = 0; i < feet->walker_count; i++) {
        const struct walker *walker = &feet->walkers[i];
        if (walker->sender == foot->sender && (!striding || shares[i].of_profile[foot->profile] < 2)) {
            double distance = measure_distance(settings, walker->at, foot->at);
            if (distance < least) {
                least = distance;
                owner = i;
            }
        }
    }
    return owner;
}

static int add_walker(struct feet *feet, const struct foot *foot) {
    if (feet->walker_count == MAX_WALKERS) {
        return NOBODY;
    }
    feet->last_id = (feet->last_id + 1) % PERSON_IDS;
    feet->walkers[feet->walker_count] =
        (struct walker){foot->sender, INT32_MIN + feet->last_id, .at = {foot->at[0], foot->at[1]}};
    return feet->walker_count++;
}

static void give_foot(struct share *share, const struct foot *foot) {
    share->sum[0] += foot->at[0];
    share->sum[1] += foot->at[1];
    share->count++;
    share->of_profile[foot->profile]++;
    share->has_moved |= foot->has_moved;
}

// Close feet are shared out first, so that nobody takes a neighbour's for the one that they lack.
static void share_out(struct feet *feet, const struct sender *sender, const struct settings *settings,
                      struct share *shares) {
    bool is_given[MAX_FEET] = {false};
    for (int round = 0; round < 2; round++) {
        for (int i = 0; i < feet->count; i++) {
            struct foot *foot = &feet->all[i];
            if (foot->sender != sender || is_given[i]) {
                continue;
            }
            int owner = find_owner(feet, foot, shares, false, settings);
            if (owner == NOBODY && round == 1) {
                owner = find_owner(feet, foot, shares, true, settings);
                owner = owner == NOBODY ? add_walker(feet, foot) : owner;
            }
            if (owner != NOBODY) {
                give_foot(&shares[owner], foot);
                is_given[i] = true;
                foot->has_moved = false;
            }
        }
    }
}

static bool is_double(const struct feet *feet, const struct walker *walker, const struct settings *settings) {
    for (const struct walker *older = feet->walkers; older < walker; older++) {
        if (older->sender == walker->sender && older->has_feet &&
            measure_distance(settings, older->at, walker->at) < SAME_PERSON * measure_stature(settings)) {
            return true;
        }
    }
    return false;
}

static bool is_lost(const struct walker *walker, double time) {
    return !walker->has_feet && time > walker->seen + LOST_SECONDS;
}

static void remove_walker(struct feet *feet, int index) {
    struct walker *walker = &feet->walkers[index];
    memmove(walker, walker + 1, (--feet->walker_count - index) * sizeof *walker);
}

static struct command move_of(const struct walker *walker) {
    struct command move = command_move(walker->id, walker->at[0], walker->at[1]);
    command_give_body(&move, TOUCH_PERSON);
    return move;
}

void feet_gather(struct feet *feet, struct sender *sender, const struct settings *settings, double time,
                 struct batch *batch) {
    if (!feet->count && !feet->walker_count) {
        return;
    }
    struct share shares[MAX_WALKERS] = {0};
    share_out(feet, sender, settings, shares);
    const struct share *share = shares;
    for (int i = 0; i < feet->walker_count; i++, share++) {
        struct walker *walker = &feet->walkers[i];
        if (walker->sender != sender) {
            continue;
        }
        walker->seen = share->count ? time : walker->seen;
        walker->has_feet = share->count > 0;
        for (int axis = 0; share->count && axis < 2; axis++) {
            walker->at[axis] = share->sum[axis] / share->count;
        }
        if (is_lost(walker, time) || is_double(feet, walker, settings)) {
            batch_insert(batch, batch->count)->command = command_lift(walker->id);
            remove_walker(feet, i--);
        } else if (share->has_moved) {
            batch_insert(batch, batch->count)->command = move_of(walker);
        }
    }
}

struct sender *feet_take_lost(struct feet *feet, double time, struct command *lift) {
    for (int i = 0; i < feet->walker_count; i++) {
        const struct walker walker = feet->walkers[i];
        if (is_lost(&walker, time)) {
            *lift = command_lift(walker.id);
            remove_walker(feet, i);
            return walker.sender;
        }
    }
    return NULL;
}

void feet_forget(struct feet *feet, const struct sender *sender) {
    for (int i = feet->count - 1; i >= 0; i--) {
        if (feet->all[i].sender == sender) {
            feet->all[i] = feet->all[--feet->count];
        }
    }
    for (int i = feet->walker_count - 1; i >= 0; i--) {
        if (feet->walkers[i].sender == sender) {
            remove_walker(feet, i);
        }
    }
}
