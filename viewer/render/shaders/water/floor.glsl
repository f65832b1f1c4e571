// The pool's floor: the generated one, and the user's picture over it.
#include "shared/world.glsl"

uniform sampler2D floor_texture;
uniform vec2 floor_tile; // metres

uniform sampler2D floor_picture; // its colours are multiplied by its alpha
uniform vec4 picture_place;      // its centre and its size, which is 0 until it has come
uniform vec2 picture_turn;       // cosine and sine
uniform bool picture_covers;     // it repeats, on white

vec3 generated_floor(vec2 p, float footprint) {
    float lod = log2(footprint / floor_tile.x * float(textureSize(floor_texture, 0).x));
    return textureLod(floor_texture, (p - 0.5 * pond.xy) / floor_tile + 0.5, lod).rgb;
}

vec3 floor_colour(vec2 p, float footprint) {
    if (!HAS_FLOOR_PICTURE || picture_place.z == 0.0) {
        return from_srgb(generated_floor(p, footprint));
    }
    vec2 away = p - picture_place.xy;
    away = vec2(dot(away, picture_turn), away.y * picture_turn.x - away.x * picture_turn.y);
    float lod = log2(footprint / picture_place.z * float(textureSize(floor_picture, 0).x));
    vec4 picture = textureLod(floor_picture, away / picture_place.zw + 0.5, lod);
    if (picture_covers) {
        return from_srgb(picture.rgb + 1.0 - picture.a);
    }
    vec2 within = 0.5 * picture_place.zw - abs(away);
    picture *= clamp(min(within.x, within.y) / footprint + 0.5, 0.0, 1.0);
    return from_srgb(picture.rgb + (1.0 - picture.a) * generated_floor(p, footprint));
}
