// A small tile of smooth noise, for the markings of fish and leaves. Reading it costs a weak GPU a fifth of
// what working it out would.
#pragma once

#include "common/gl/gl.h"

GLuint mottling_make(void);
