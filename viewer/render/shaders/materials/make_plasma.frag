// The bump map: a plasma of random sines that fit the tile exactly. Red and green hold its slope, and
// blue its height, each as 0.5 + value / 8, with the values scaled to a typical size of 1.
#include "shared/random.glsl"

in vec2 uv;
out vec4 texel;

const int SINES = 96;

void main() {
    vec3 sum = vec3(0.0);
    vec3 power = vec3(0.0);
    for (int i = 0; i < SINES; i++) {
        vec4 chance = random4(ivec2(i, 0), 7);
        float angle = 2.39996323 * float(i); // the golden angle spreads the directions evenly
        vec2 crests =
            round(2.5 * pow(7.0, (float(i) + chance.x) / float(SINES)) * vec2(cos(angle), sin(angle)));
        float count = length(crests);
        float steepness = pow(count, -1.1) * (0.6 + 0.8 * chance.z);
        float phase = TAU * (fract(dot(crests, uv) + chance.y) - 0.5);
        vec3 size = steepness * vec3(crests, 1.0) / count;
        sum += size * vec3(cos(phase), cos(phase), sin(phase));
        power += 0.5 * size * size;
    }
    texel = vec4(0.5 + 0.125 * sum * inversesqrt(vec3(vec2(0.5 * (power.x + power.y)), power.z)), 1.0);
}
