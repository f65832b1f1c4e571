#include "server/pond/schedule.h"

static struct timed_command *slot(const struct schedule *schedule, int index) {
    return (struct timed_command *)schedule->heap.data + index;
}

static bool is_before(const struct timed_command *a, const struct timed_command *b) {
    return a->tick != b->tick ? a->tick < b->tick : a->serial < b->serial;
}

size_t schedule_weight(const struct command *command) {
    return fields_memory(op_specs[command->op].fields, &command->as);
}

static void push(struct schedule *schedule, const struct timed_command *timed_command) {
    buffer_extend(&schedule->heap, sizeof *timed_command);
    schedule->bytes += schedule_weight(&timed_command->command);
    int at = schedule->count++;
    for (; at && is_before(timed_command, slot(schedule, (at - 1) / 2)); at = (at - 1) / 2) {
        *slot(schedule, at) = *slot(schedule, (at - 1) / 2);
    }
    *slot(schedule, at) = *timed_command;
}

void schedule_add(struct schedule *schedule, uint64_t tick, struct sender *sender,
                  const struct command *command, bool is_visitor) {
    fields_retain(op_specs[command->op].fields, &command->as);
    sender->scheduled++;
    push(schedule, &(struct timed_command){tick, schedule->serial++, sender, *command, is_visitor});
}

bool schedule_take(struct schedule *schedule, uint64_t tick, struct timed_command *due) {
    if (!schedule->count || slot(schedule, 0)->tick > tick) {
        return false;
    }
    *due = *slot(schedule, 0);
    schedule->bytes -= schedule_weight(&due->command);
    schedule->heap.size -= sizeof *due;
    const struct timed_command last = *slot(schedule, --schedule->count);
    int at = 0;
    for (int child; (child = 2 * at + 1) < schedule->count; at = child) {
        if (child + 1 < schedule->count && is_before(slot(schedule, child + 1), slot(schedule, child))) {
            child++;
        }
        if (is_before(&last, slot(schedule, child))) {
            break;
        }
        *slot(schedule, at) = *slot(schedule, child);
    }
    *slot(schedule, at) = last;
    return true;
}

void schedule_cancel(struct schedule *schedule, const struct sender *sender,
                     void (*dropped)(void *user, struct timed_command *timed_command), void *user) {
    struct schedule old = *schedule;
    *schedule = (struct schedule){.serial = old.serial};
    for (int i = 0; i < old.count; i++) {
        if (sender && slot(&old, i)->sender != sender) {
            push(schedule, slot(&old, i));
        } else {
            dropped(user, slot(&old, i));
        }
    }
    buffer_destroy(&old.heap);
}
