// The two filters of the blur pyramid, along one axis. The predictor and the server's GPU share them.
//
// A level spans exactly the same length as the one before it, with half as many cells, rounded up. So the
// pond's edges stay where they are at any size, and enlarging is the transpose of halving, which keeps the
// step stable. Where a count is even, halving has the taps 1 5 10 10 5 1.
#pragma once

#include <stdbool.h>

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
// The input of the output's first tap. It and the next ones may lie beyond the sides.
int filter_first(const struct filter *filter, int output);
float filter_weight(const struct filter *filter, int output, int tap);
// The input that stands in for one beyond the sides. Its value counts times `*sign`.
int filter_fold(const struct filter *filter, int input, float *sign);

static inline int filter_halved(int cells) {
    return (cells + 1) / 2;
}
