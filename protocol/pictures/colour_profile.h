// From a file's own colours to sRGB, with Little CMS. A profile that is missing, damaged or for other
// channels is passed over, as browsers do.
#pragma once

#include "common/buffer.h"
#include "protocol/pictures/pixels.h"

// For an RGB profile, or a grey one.
void colour_profile_apply(const struct buffer *profile, struct pixels *pixels);
// `pixels` holds the four inks, with 255 for none.
void colour_profile_apply_cmyk(const struct buffer *profile, struct pixels *pixels);
