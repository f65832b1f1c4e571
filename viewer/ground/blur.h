// Smooths a plane of numbers.
#pragma once

// `reach` is in cells, and is kept from 1 to 64.
void blur_plane(float *plane, int columns, int rows, double reach);
