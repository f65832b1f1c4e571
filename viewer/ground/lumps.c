#include "viewer/ground/lumps.h"

#include <stdint.h>

#include "common/maths.h"

float lumps_chance(int x, int y) {
    uint32_t bits = (uint32_t)x * 0x9e3779b1U + (uint32_t)y * 0x85ebca77U;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 13) * 0x297a2d39U;
    return (float)(bits >> 8) * 0x1p-24F;
}

float lumps_at(float x, float y) {
    int column = (int)floorf(x);
    int row = (int)floorf(y);
    const float upper[2] = {lumps_chance(column, row), lumps_chance(column + 1, row)};
    const float lower[2] = {lumps_chance(column, row + 1), lumps_chance(column + 1, row + 1)};
    return (float)bilinear(upper, lower, smooth_step(0, 1, x - (float)column),
                           smooth_step(0, 1, y - (float)row)) -
           0.5F;
}
