// Where a circle, a rectangle or a mask's picture lies, in cells.
#pragma once

struct figure {
    double x, y, half_width, half_height, cosine, sine;
};

// Cells. Ripples would slip between the corners of a thinner wall, or miss a smaller post.
#define LEAST_HALF_WIDTH 0.75

#define MASK_RANGE 4.0F // cells of distance that stand for the way from white to black
