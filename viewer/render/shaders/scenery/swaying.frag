// Copies the plants of viewer/render/scenery.h, bent by the wind and shaken by the rain.
#include "scenery/lamplit.glsl"

uniform sampler2D scenery;
uniform sampler2D sway; // see make_sway.frag
uniform vec4 swings;    // how far a plant has moved, for each of its two channels
out vec4 colour;

void main() {
    vec4 texel = texture(sway, uv);
    vec2 give = 2.0 * texel.xy - texel.a;
    colour = lamplit(texture(scenery, uv - give.x * swings.xy - give.y * swings.zw));
}
