// Classifies pixels for viewer/render/classifier.h. Each channel says whether the pixel is of one class.
// So does its depth: for the water, 0 is open and 1 is near something; over it, 0 is sky and 1 may be land.
// Neither is 0.5.
#include "scenery/land.glsl"
#include "shared/position.glsl"

uniform bool over_water;
uniform bool sees_under;         // the water will trace rays to the ground
uniform sampler2D front, behind; // of the scenery
uniform vec2 has_scenery;        // for each of those
out vec4 classes;

const float ON_THE_FLOOR = 0.998; // depths

bool is_near_something(vec3 ray) {
    // How far sideways the rays may go, under the water and mirrored in it.
    float under = floor_depth * (PERSPECTIVE ? length(ray.xy) + 0.2 : 0.15);
    float above = PERSPECTIVE && FINE ? 1.0 / max(-ray.z - 0.25, 0.03) : 0.0;
    vec4 land = land_quick(position.xy + 0.5 * under * ray.xy);
    return (HAS_LAND && (land.x > -ON_THE_FLOOR * floor_depth ||
                         land.w > -max(under, 1.5 * above * land_top) - 0.03 * pond.z)) ||
           (HAS_BANK && inside_pond(position.xy) < above * bank_height);
}

bool may_be_land(vec3 ray) {
    ray.z = min(ray.z, -1e-4);
    vec3 top = position + ray * max((land_top - position.z) / ray.z, -distance(eye, position));
    return land_is_near(top, position) ||
           (HAS_BANK && min(inside_pond(position.xy), inside_pond(top.xy)) < 0.0);
}

void main() {
    bool wet = find_position();
    vec3 ray = ray_to(position);
    vec2 cover = has_scenery * vec2(textureLod(front, uv, 0.0).a, textureLod(behind, uv, 0.0).a);
    bool covered = max(cover.x, cover.y) == 1.0;
    float depth;
    if (over_water) {
        depth = covered ? 0.5 : !wet ? 0.0 : may_be_land(ray) ? 1.0 : 0.5;
    } else {
        bool hidden = covered || !wet || (HAS_BANK && inside_pond(position.xy) < -0.01 * pond.z);
        depth = hidden ? 0.5 : sees_under && is_near_something(ray) ? 1.0 : 0.0;
    }
    gl_FragDepth = depth;
    classes = vec4(depth == 0.0, depth == 1.0, cover.x > 0.0, cover.y > 0.0);
}
