// A patch's brightness. The sun's width keeps it finite at a fold.
#include "caustics.glsl"

in float spread;
in float lit;
out vec4 light;

void main() {
    const float SOFTNESS2 = 0.03;
    light = vec4(lit * sqrt((1.0 + SOFTNESS2) / (spread * spread + SOFTNESS2)) / BRIGHTEST);
}
