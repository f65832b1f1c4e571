// The build of a koi. `s` runs from 0 at its nose to 1 at the tip of its tail, and lengths are in its own.
#include "shared/world.glsl"

const float CENTRE = 0.42; // where the pose's place is
const float WRIST = 0.8;   // where the body ends in the tail
const float DORSAL_START = 0.33;
const float DORSAL_END = 0.65;

const int PECTORAL = 0;
const int PELVIC = 1;
const int TAIL = 2;
const int BODY = 3;
const int DORSAL = 4;

// Half the body's width, and half its height.
vec2 girth(float s) {
    float head = pow(max(sin(0.25 * TAU * min(s / 0.3, 1.0)), 1e-6), 0.5);
    float taper = smoothstep(0.26, WRIST + 0.06, s);
    return head * mix(vec2(0.098, 0.105), vec2(0.019, 0.038), taper);
}

// Of its centre, in metres. `share` is the pose's, and `floor_z` the height of the ground under it.
float fish_z(float share, float size, float floor_z) {
    float top = 0.1 * size;
    return -top - share * clamp(-floor_z - top - 0.3 * size, 0.0, 0.6 * size);
}
