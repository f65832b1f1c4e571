// Runs the pyramid's filters over a plane, one row of the result at a time: first along y, and then along x.
#pragma once

#include "protocol/predictor/pyramid.h"

// `filters` are for x and for y.
void resample_row(const struct weighted_filter filters[2], const struct padded_plane *plane, int y,
                  float *out);
// Sets `width` cells before and after a line of the filter's inputs.
void resample_fill_margin(const struct filter *filter, int width, float *line);
