// Turns a `garden` command into the waves, obstacles, fish and floaters that suit a pond. Stored scenes hold
// only that command, so what it makes may never change without a new key.
#pragma once

#include "common/vec.h"
#include "protocol/commands/command.h"

// The first part of each kind.
enum {
    PART_WAVE,
    PART_BANK = PART_WAVE + 10,
    PART_ROCK,
    PART_KOI = PART_ROCK + 24,
    PART_LILIES,
    PART_LEAVES = PART_LILIES + 16,
    PART_PETALS,
    PART_LANTERNS,
    GARDEN_PARTS,
};

struct composition {
    double scale; // how many times life size all of it is
    // Each has its name. Those that the pond has no call for are made too, in case the user asks for them.
    struct command parts[GARDEN_PARTS];
    bool wanted[GARDEN_PARTS];
};

// Here and below, `size` is the pond's. The scale of a garden that has all of it.
double composer_scale(struct vec size);
enum op composer_op(int part);
void composer_name(int part, char name[NAME_MAX_BYTES + 1]);
// The part of that name, or -1.
int composer_find(const char *name);
// `plan` is the land to keep clear of, as obstacle_with_size gives it. The caller frees the result.
struct composition *composer_compose(const struct garden *garden, struct vec size,
                                     const struct obstacle *plan, int plan_count);
