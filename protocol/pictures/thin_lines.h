// Finds the middles of a mask's lines, which averaging over a cell would wipe out. How thin is too thin
// depends on the grid, so each piece comes with its width.
#pragma once

#include "protocol/fields/blob.h"
#include "protocol/pictures/pixels.h"

enum {
    MAX_LINE_PIECES = 300000 // a picture with more is a photograph
};

// From 0 to 1 across the picture, and down it.
struct line_piece {
    float from[2], to[2];
    float width[2]; // along a row or a column, so one of the two is 0. Both are 0 for a hairline
    bool is_faint;  // where a hairline all but fades. It is given no wall, but is no gap either
};

// Returns a list of struct line_piece: of the dark lines, or else of the light ones. Returns NULL
// if there are too many.
struct blob *thin_lines_find(const struct pixels *grey, bool dark);
