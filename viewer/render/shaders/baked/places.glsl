// For the vertex shaders of the baked pool. Seen from the top, every texture is evenly spaced over the
// picture, so its places are worked out only at the corners. baked/surface.glsl says what each is.
#include "water/sheen.glsl"

out vec2 on_pond, surface_uv, broad_uv, level_off, sky_uv;
out vec4 plasma_uvs, wind_uvs;

const float RAY_SHORTENING = 0.95; // a typical cosine of the glance, in place of normalising it

// `uv` is in the picture. Returns the point of the pond.
vec2 set_surface_places(vec2 uv) {
    vec2 p = eye.xy + ray_through(uv).xy;
    on_pond = p;
    surface_uv = (p - surface_place.xy) * surface_place.zw;
    broad_uv = (p - broad_place.xy) * broad_place.zw;
    level_off = RAY_SHORTENING * (p - 0.5 * pond.xy) / (LADDER_HEIGHT * pond.z) - gleam.xy;
    sky_uv = 0.5 + SKY_NEAR_ZENITH * (level_off + gleam.xy);
    plasma_uvs = plasma_places(p, 1.0, 1.0);
    wind_uvs = wind_places(p);
    return p;
}
