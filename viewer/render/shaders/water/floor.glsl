// The pool's floor: the generated one, or the user's picture in its place.
#include "shared/world.glsl"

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

vec3 floor_colour(vec2 p, float footprint) {
    if (HAS_FLOOR_PICTURE && picture_place.z > 0.0) { // it repeats, on white
        vec4 picture =
            textureLod(floor_picture, on_picture(p) / picture_place.zw + 0.5, picture_lod(footprint));
        return from_srgb(picture.rgb + 1.0 - picture.a);
    }
    float lod = log2(footprint * floor_place.z * float(textureSize(floor_texture, 0).x));
    return from_srgb(textureLod(floor_texture, (p - floor_place.xy) * floor_place.zw, lod).rgb);
}
