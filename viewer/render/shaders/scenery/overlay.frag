// Copies the land of viewer/render/scenery.h.
#include "scenery/lamplit.glsl"

uniform sampler2D scenery;
out vec4 colour;

void main() {
    colour = lamplit(texelFetch(scenery, ivec2(gl_FragCoord.xy), 0));
}
