// Thickens walls on a grid, but never so that a way for the water closes.
#pragma once

#include <stdint.h>

enum gap_cell {
    CELL_WATER,
    CELL_WALL,   // where the picture has one
    CELL_MARGIN, // water beside a wall, which the wall would like to have
    CELL_FILLED, // a margin that it was given
};

// Makes each CELL_MARGIN a CELL_FILLED, but for those in or just round a gap. Beyond the cells all is wall.
void gaps_fill_margins(uint8_t *cells, int columns, int rows);
