// The first and last steps of a fragment shader that draws to the screen.
#include "shared/world.glsl"

out vec4 colour;

// A pixel that is long and thin on the water gets something between its length and its width.
float footprint_of(vec2 p) {
    if (!PERSPECTIVE) {
        return pixel_size;
    }
    float across = length(dFdx(p));
    float down = length(dFdy(p));
    return max(sqrt(across * down), 0.3 * max(across, down)) + 1e-7;
}

// Half a level of noise hides the bands of eight bits.
void put(vec3 light) {
    // The R2 sequence, from the plastic number, spreads evenly without a pattern.
    float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
    colour = vec4(to_srgb(light) + noise / 255.0, 1.0);
}

// Bright light rolls off, and spills into the other channels as it does on film: the spill starts at
// 0.8, and the roll-off at 0.5.
void put_daylight(vec3 light) {
    light += 0.12 * max(max(light.r, max(light.g, light.b)) - 0.8, 0.0);
    put(min(light, 0.5) + 0.5 * (1.0 - exp(-2.0 * max(light - 0.5, 0.0))));
}
