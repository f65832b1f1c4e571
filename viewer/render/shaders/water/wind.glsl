// Gusts that pass over a pool, and ruffle it. See viewer/render/weather.h.
#include "water/surface.glsl"

uniform float breeze;
uniform vec4 wind_scroll;

const float GUST_TILE = 2.3;                 // spans
const vec2 RUFFLE_TILE = vec2(0.042, 0.056); // likewise
const float RUFFLE_SLOPE = 0.03;
// Tiles by which a bump's slope of 1 moves the ruffle, so that it does not slide along whole.
const float RUFFLE_DRAG = 3.0;
const float GRAIN_FROM_BUMP = 48.0; // zigzags for a slope of 1

// Where to read the bump map: for the gusts, and for the ruffles.
vec4 wind_places(vec2 p) {
    return vec4(p / (GUST_TILE * span), p / (RUFFLE_TILE * span)) + wind_scroll;
}

// A fine pattern of slopes, of about 1, which runs before the wind. In still air, or on a weak GPU, it is
// made up from the bumps.
vec2 grain_at(vec4 places, vec2 bump) {
    if (FINE && WINDY) {
        return 8.0 * texture(plasma_texture, places.zw + RUFFLE_DRAG * bump).xy - 4.0;
    }
    return 4.0 * abs(fract(GRAIN_FROM_BUMP * bump) - 0.5) - 1.0;
}

// The slope that the grain gives the water here. A stronger breeze has larger gusts.
vec2 ruffle_at(vec4 places, vec2 grain) {
    if (!FINE || !WINDY) {
        return vec2(0.0);
    }
    float gust = 8.0 * texture(plasma_texture, places.xy).z - 4.0;
    return RUFFLE_SLOPE * breeze * clamp(gust + 1.5 * breeze - 0.9, 0.0, 1.5) * grain;
}
