// The point of the water that a pixel shows, for shaders that run over the whole picture.
// Where there is a mesh, it is drawn once, for its distances alone: its triangles are only a few pixels
// large, and shading them directly would shade most pixels several times.
#include "shared/world.glsl"

uniform usampler2D distances; // along the view, as a float's bits; 0 where there is no water
in vec2 uv;

vec3 position;

vec3 pixel_ray() {
    return ray_through(uv);
}

// Returns false where the pixel shows sky. `position` is then far off, for the sake of its neighbours.
bool find_position() {
    if (!PERSPECTIVE) {
        position = vec3(eye.xy + pixel_ray().xy, 0.0);
        return true;
    }
    vec3 ray = pixel_ray();
    float distance = HAS_MESH ? uintBitsToFloat(texture(distances, uv).x) : 0.0;
    position = eye + ray * (distance > 0.0 ? distance : eye.z / max(-ray.z, 1e-4));
    return HAS_MESH ? distance > 0.0 : ray.z < -1e-4;
}
