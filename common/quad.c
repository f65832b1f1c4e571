#include "common/quad.h"

#include <math.h>

const double quad_square[8] = {0, 0, 1, 0, 1, 1, 0, 1};

// Twice the signed area of a corner and its two neighbours.
static double turn_at(const double corners[8], int corner) {
    const double *a = corners + 2 * ((corner + 3) % 4);
    const double *b = corners + 2 * corner;
    const double *c = corners + 2 * ((corner + 1) % 4);
    return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0]);
}

bool quad_init(struct quad *quad, const double corners[8]) {
    double turns[4];
    for (int i = 0; i < 4; i++) {
        turns[i] = turn_at(corners, i);
        if (!(turns[i] * turns[0] > 1e-12)) {
            return false;
        }
    }
    // A corner's depth is in proportion to the triangle that the other three make.
    double right = turns[3] / turns[2];
    double down = turns[1] / turns[2];
    *quad = (struct quad){{{right * corners[2] - corners[0], down * corners[6] - corners[0], corners[0]},
                           {right * corners[3] - corners[1], down * corners[7] - corners[1], corners[1]},
                           {right - 1, down - 1, 1}}};
    return true;
}

static double cofactor(const struct quad *quad, int row, int column) {
    const double *a = quad->m[(row + 1) % 3];
    const double *b = quad->m[(row + 2) % 3];
    return a[(column + 1) % 3] * b[(column + 2) % 3] - a[(column + 2) % 3] * b[(column + 1) % 3];
}

static double determinant(const struct quad *quad) {
    return quad->m[0][0] * cofactor(quad, 0, 0) + quad->m[0][1] * cofactor(quad, 0, 1) +
           quad->m[0][2] * cofactor(quad, 0, 2);
}

struct quad quad_inverse(const struct quad *quad) {
    struct quad inverse;
    for (int i = 0; i < 9; i++) {
        inverse.m[i % 3][i / 3] = cofactor(quad, i / 3, i % 3) / determinant(quad);
    }
    return inverse;
}

double quad_map(const struct quad *quad, double point[2]) {
    double out[3];
    for (int i = 0; i < 3; i++) {
        out[i] = quad->m[i][0] * point[0] + quad->m[i][1] * point[1] + quad->m[i][2];
    }
    if (!(out[2] > 1e-9)) {
        return 0;
    }
    point[0] = out[0] / out[2];
    point[1] = out[1] / out[2];
    return fabs(determinant(quad)) / (out[2] * out[2] * out[2]);
}

void quad_turn(double point[2], int quarters) {
    for (quarters &= 3; quarters; quarters--) {
        double x = point[0];
        point[0] = 1 - point[1];
        point[1] = x;
    }
}

bool quad_box_holds(const double corners[4], double x, double y) {
    return x >= fmin(corners[0], corners[2]) && x <= fmax(corners[0], corners[2]) &&
           y >= fmin(corners[1], corners[3]) && y <= fmax(corners[1], corners[3]);
}
