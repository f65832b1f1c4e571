// Finds people in a camera's frames: the other files of this folder, in their order.
#pragma once

#include "tools/camera/people.h"

struct vision_spec {
    struct background_spec background;
    double least_area; // of a person, as a share of the picture
    int view;          // enum camera_view
};

// It is large, and holds no other memory.
struct vision {
    double least_area;
    struct cells cells;
    bool ignored[MAX_CELLS];
    struct background background;
    struct silhouette silhouette;
    struct blobs blobs;
    struct build build;
    struct people people;
    uint8_t uses[MAX_CELLS]; // enum cell_use
};

// For one that is all zeros.
void vision_init(struct vision *vision, const struct vision_spec *spec);
// Returns false while it is learning the room. Otherwise `people` is up to date.
bool vision_take(struct vision *vision, const struct y4m_frame *frame);
// Where something is in the picture, from 0 to 1, given its place in cells.
struct vec vision_in_picture(const struct vision *vision, const struct y4m_frame *frame, struct vec place);
// Once it has had a frame, has it find nobody in these boxes, in place of those before. Each is two opposite
// corners, from 0 to 1.
void vision_mask(struct vision *vision, const struct y4m_frame *frame, const double *boxes, int count);
// Appends a byte for each cell: its brightness, which is odd where a person is.
void vision_write_preview(const struct vision *vision, struct buffer *out);
