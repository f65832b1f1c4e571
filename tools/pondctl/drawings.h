// Has other programs turn SVG and PDF files into pixels.
#pragma once

#include "protocol/pictures/picture_path.h"

// A picture_path_converter. Of a PDF it takes the first page.
bool drawings_convert(const char *path, struct buffer *bytes, struct error *error);
