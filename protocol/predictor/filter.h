// The two filters of the blur pyramid, along one axis. The predictor and the server's GPU share them.
//
// A level spans exactly the same length as the one before it, with half as many cells, rounded up. So the
// pond's edges stay where they are at any size, and enlarging is the transpose of halving, which keeps the
// step stable. Where a count is even, halving has the taps 1 5 10 10 5 1. The cheaper 1 3 3 1 lets short
// ripples fold into long ones, which show as faint ghosts.
#pragma once

#include <stdbool.h>

#include "protocol/predictor/stencil.h"

enum {
    FILTER_MAX_TAPS = 7
};

enum filter_kind {
    FILTER_HALVE,
    FILTER_ENLARGE,
};

struct filter {
    enum filter_kind kind;
    int inputs, outputs;
    int low_rule, high_rule; // enum edge_rule
    int taps;                // for each output
    bool is_regular;         // its weights are the same for every output, or when enlarging for every other
};

// `cells` is the count of the finer level. `rules` are the axis's two sides'.
struct filter filter_make(enum filter_kind kind, int cells, const int rules[2]);
float filter_weight(const struct filter *filter, int output, int tap);

// The input of the output's first tap. It and the next ones may lie beyond the sides.
static inline int filter_first(const struct filter *filter, int output) {
    if (filter->kind == FILTER_HALVE) {
        return 2 * output + 4 - filter->taps;
    }
    return output / 2 - filter->taps / 2;
}

// The input that stands in for one beyond the sides. Its value counts times `*sign`.
static inline int filter_fold(const struct filter *filter, int input, float *sign) {
    *sign = 1;
    while (input < 0 || input >= filter->inputs) {
        int rule = input < 0 ? filter->low_rule : filter->high_rule;
        if (rule == EDGE_WRAP) {
            input += input < 0 ? filter->inputs : -filter->inputs;
        } else {
            input = input < 0 ? -1 - input : 2 * filter->inputs - 1 - input;
            *sign = rule == EDGE_FIXED ? -*sign : *sign;
        }
    }
    return input;
}

static inline int filter_halved(int cells) {
    return (cells + 1) / 2;
}
