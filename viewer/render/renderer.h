// Draws the water in the look's style. renderer.c lists a frame's passes, in order.
#pragma once

#include "viewer/render/renderer_state.h"

// `destination` needs a depth buffer, and is left bound. It fails only if the driver cannot do its part.
bool renderer_draw(struct renderer *renderer, const struct frame_context *frame,
                   const struct gl_target *destination, struct error *error);
// Sets the GPU to work on what needs no land, for a caller who has yet to work that out.
bool renderer_get_ahead(struct renderer *renderer, const struct frame_context *frame, struct error *error);
// Whether it has more to do in the next frame, even if nothing else changes.
bool renderer_has_work_left(const struct renderer *renderer);
// Likewise, but only as the ticks go by.
bool renderer_is_catching_up(const struct renderer *renderer);
void renderer_draw_blank(const struct gl_target *destination);
void renderer_destroy(struct renderer *renderer);
