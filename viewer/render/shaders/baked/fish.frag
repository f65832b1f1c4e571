// The fish's layer, as it shows through the surface of the baked pool. It is laid over the water, which so
// need not look for fish, and may have fewer pixels.
#include "baked/surface.glsl"
#include "fish/fish_layer.glsl"

in vec2 fish_uv;          // in the layer
flat in vec4 fish_shifts; // of that, for a slope of 1 along x, and along y

// Blended as sRGB, a pale fin would hide less of the dark water than it does as light.
const float FIN_THICKENING = 0.5;

void main() {
    surface_light surface = light_on_surface(!FINE);
    vec4 fish =
        fish_in_layer(fish_uv + surface.bending.x * fish_shifts.xy + surface.bending.y * fish_shifts.zw);
    vec3 light = surface.shine + VEIL * surface.above + surface.passing * fish.rgb;
    colour = vec4(develop(light), 1.0) * (fish.a + FIN_THICKENING * fish.a * (1.0 - fish.a));
}
