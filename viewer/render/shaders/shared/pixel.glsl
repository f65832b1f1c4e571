// The first and last steps of a fragment shader that draws to the screen.
#include "shared/footprint.glsl"

out vec4 colour;

const float SPILL_START = 0.8;
const float SPILL = 0.12; // the share of the brightest channel's excess that all three gain
const float WHITE_LIGHT = 2.2;

// How much the normal turns within this pixel.
float roughness_of(vec2 slope) {
    vec2 across = dFdx(slope);
    vec2 down = dFdy(slope);
    return sqrt(0.45 * (dot(across, across) + dot(down, down)));
}

// Half a level of noise hides the bands of eight bits.
void put_srgb(vec3 srgb) {
    // The R2 sequence, from the plastic number, spreads evenly without a pattern.
    float noise = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403)));
    colour = vec4(srgb + (noise / 255.0 - 0.5 / 255.0), 1.0);
}

void put(vec3 light) {
    put_srgb(to_srgb(light));
}

// As on film, bright light spills into the other channels, and rolls off. The result is in sRGB. It is
// fitted, to within 1.5 levels of 255, to light that is unchanged up to 0.5 and is 1 - exp(1 - 2 light) / 2
// above.
vec3 develop(vec3 light) {
    if (FINE) {
        light += SPILL * max(max(light.r, max(light.g, light.b)) - SPILL_START, 0.0);
    }
    vec3 x = min(abs(light), WHITE_LIGHT);
    return x * inversesqrt(0.00234 + x * (0.8039 + x * (0.06121 + x * (0.37822 - 0.05108 * x))));
}

void put_daylight(vec3 light) {
    put_srgb(develop(max(light, 0.0)));
}
