// What the pool shows under level water from the top, for a weak GPU to bend and light. Colours are the roots
// of shares of BAKED_RANGE. One picture has the floor's light, and the share of that which is the sun's. The
// other has the water's own glow, and the depth as a share of the floor's.
#include "water/ground.glsl"

uniform vec4 baked_place; // left, top, width and height
uniform bool of_water;
in vec2 uv;
out vec4 texel;

void main() {
    vec2 p = baked_place.xy + uv * baked_place.zw;
    pixel_length = dFdx(p.x);
    ground found = find_ground(vec3(p, 0.0), -UP, pixel_length);
    vec3 lit = light_of_ground(found, vec3(1.0));
    float sunny = 1.0 - dot(light_of_ground(found, vec3(0.0)), vec3(1.0)) / (dot(lit, vec3(1.0)) + 1e-9);
    texel = of_water ? vec4(safe_sqrt(water_glow(found.reach) / BAKED_RANGE), found.reach / floor_depth)
                     : vec4(safe_sqrt(lit / BAKED_RANGE), sunny);
}
