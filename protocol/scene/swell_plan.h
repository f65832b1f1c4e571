// How a scene's analytic waves are sampled for the stream.
#pragma once

#include "protocol/predictor/layer.h"
#include "protocol/scene/scene.h"

// Finds in turn the waves that move the surface: start `*cursor` at 0. Returns NULL after the last.
const struct wave *swell_next_wave(const struct scene *scene, int *cursor);
// Refuses waves too short or too high to stream.
bool swell_check(const struct scene *scene, struct error *error);
// As coarse as the shortest wave allows, and reaching past the pond so that it can be interpolated right
// to the edge. It has no cells if there are no waves.
struct layer_shape swell_shape(const struct scene *scene);
// The waves as they are at a tick, for format 2.
void swell_sines(const struct scene *scene, double tick, struct sines *sines);
// For format 1: the best guess of each cell's next height from its last two. With no substeps, the swell
// stands still.
struct stencil swell_stencil(const struct scene *scene);
