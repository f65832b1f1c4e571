// Gusts that pass over a pool, and ruffle it. See viewer/render/weather.h.
#include "water/surface.glsl"

uniform float breeze;
uniform vec4 wind_scroll;

// In spans.
const float GUST_TILE = 2.3;
const float RUFFLE_TILE = 0.042;
const float RUFFLE_SLOPE = 0.03;

// A fine pattern of slopes, of about 1, which runs before the wind. `bump` keeps it from sliding along whole.
vec2 ruffle_at(vec2 p, vec2 bump, float footprint) {
    float tile = RUFFLE_TILE * span;
    vec2 uv = p * vec2(1.0, 0.75) / tile + 3.0 * bump + wind_scroll.zw;
    return 8.0 * textureLod(plasma_texture, uv, smooth_lod(log2(footprint / tile * PLASMA_SIDE))).xy - 4.0;
}

// How steep that is here. A stronger breeze has larger gusts.
float gust_at(vec2 p) {
    float gust = 8.0 * textureLod(plasma_texture, p / (GUST_TILE * span) + wind_scroll.xy, 0.0).z - 4.0;
    return RUFFLE_SLOPE * breeze * clamp(gust + 1.5 * breeze - 0.9, 0.0, 1.5);
}
