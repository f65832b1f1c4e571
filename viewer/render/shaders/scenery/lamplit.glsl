// Lanterns light the scenery too, as if it all lay on the water.
#include "lanterns/lamps.glsl"
#include "shared/position.glsl"

const float SCENERY_SHARE = 0.6; // of their light, which strikes it at a slant

// `texel` is in sRGB, which is near the root of light.
vec4 lamplit(vec4 texel) {
    if (NIGHT_LIGHTS) {
        vec3 ray = pixel_ray();
        vec2 p = eye.xy + ray.xy * (PERSPECTIVE ? eye.z / max(-ray.z, 1e-4) : 1.0);
        texel.rgb *= sqrt(1.0 + SCENERY_SHARE * lamps_at(p).x * lamp_gain);
    }
    return texel;
}
