// Copies the land of viewer/render/scenery.h.
#include "scenery/lamplit.glsl"

uniform sampler2D scenery;
out vec4 colour;

void main() {
    colour = lamplit(textureLod(scenery, uv, 0.0));
}
