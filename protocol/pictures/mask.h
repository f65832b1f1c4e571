// A picture as an obstacle sees it.
#pragma once

#include "protocol/fields/blob.h"
#include "protocol/pictures/picture_file.h"

// Fills in the blob's `mask`.
void mask_prepare(struct blob *picture, const struct picture_file *file);
