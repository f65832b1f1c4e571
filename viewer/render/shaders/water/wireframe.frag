// The facets' edges, over dark faces that hide the edges behind them.
#include "water/facets.glsl"

void main() {
    vec3 lines = vec3(square, square.x + square.y);
    vec3 per_pixel = sqrt(dFdx(lines) * dFdx(lines) + dFdy(lines) * dFdy(lines)) + 1e-9;
    vec3 half_width = max(0.55 * per_pixel, 0.02);
    vec3 ink = clamp((half_width - abs(lines - round(lines))) / per_pixel + 0.5, 0.0, 1.0);
    // Lines too close to tell apart become their average.
    ink = mix(ink, vec3(0.35), smoothstep(0.25, 0.6, per_pixel));
    vec3 light = facet_light();
    put_daylight(mix(0.05 * light, 0.12 + 1.8 * light, max(max(ink.x, ink.y), 0.45 * ink.z)));
}
