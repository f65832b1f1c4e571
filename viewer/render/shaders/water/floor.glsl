// The pool's floor: the generated one, or the user's picture in its place.
#include "shared/footprint.glsl"

uniform sampler2D floor_texture;
uniform vec4 floor_place; // left, top, 1 / width and 1 / height

uniform sampler2D floor_picture; // its colours are multiplied by its alpha
uniform vec4 picture_place;      // its centre and its size, which is 0 until it has come
uniform vec2 picture_turn;       // cosine and sine

// From the picture's centre, along its own axes.
vec2 on_picture(vec2 p) {
    vec2 away = p - picture_place.xy;
    return vec2(dot(away, picture_turn), away.y * picture_turn.x - away.x * picture_turn.y);
}

float picture_lod(float footprint) {
    return log2(footprint / picture_place.z * float(textureSize(floor_picture, 0).x));
}

vec4 read_floor(sampler2D map, vec2 uv, float footprint) {
    return MURKY ? read_blurred(map, uv, footprint) : read_for_pixel(map, uv, footprint);
}

vec3 floor_colour(vec2 p, float footprint) {
    if (HAS_FLOOR_PICTURE && picture_place.z > 0.0) { // it repeats, on white
        vec4 picture = read_floor(floor_picture, on_picture(p) / picture_place.zw + 0.5, footprint);
        return from_srgb(picture.rgb + 1.0 - picture.a);
    }
    return from_srgb(read_floor(floor_texture, (p - floor_place.xy) * floor_place.zw, footprint).rgb);
}
