// The sun and the sky at the look's time of day, and what the water makes of their light.
#pragma once

#include "common/gl/gl.h"
#include "viewer/camera/camera.h"

// The direction to it.
struct vector daylight_sun(const struct look *look);
// Sets the uniforms of the program in use.
void daylight_bind(GLuint program, const struct look *look);
