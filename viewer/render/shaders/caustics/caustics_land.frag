// A patch's brightness. The sun's width keeps it finite at a fold.
#include "caustics/caustics.glsl"

uniform sampler2D patches;
in vec2 source;
out vec4 light;

void main() {
    const float SOFTNESS2 = 0.03; // which makes a fold about six times as bright as level water
    vec2 found = texture(patches, source).xy;
    float spread = (found.x - 0.5) * SPREAD_RANGE;
    float lit = found.y;
    light = vec4(lit * sqrt((1.0 + SOFTNESS2) / (spread * spread + SOFTNESS2)) / BRIGHTEST);
}
