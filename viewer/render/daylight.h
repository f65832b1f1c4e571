// The sun or the moon, and the sky, at the look's time of day, and what the water makes of their light.
#pragma once

#include "common/gl/gl.h"
#include "viewer/camera/camera.h"

#define DUSK 0.15 // the look's `ambient` below which the moon takes the sun's place

// The direction to it.
struct vector daylight_sun(const struct look *look);
// All the light that falls on level ground.
void daylight_on_ground(const struct look *look, double light[3]);
// Sets the uniforms of the program in use.
void daylight_bind(GLuint program, const struct look *look);
