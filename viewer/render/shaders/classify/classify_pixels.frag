// Classifies pixels for viewer/render/classifier.h. Each channel says whether the pixel is of one class.
// So does its depth: for the water, 0 is open and 1 is near something; over it, 0 is sky and 1 may be land.
// Neither is 0.5.
#include "scenery/land.glsl"
#include "shared/position.glsl"

uniform bool over_water;
uniform bool sees_under;                    // the water will trace rays to the ground
uniform sampler2D land_layer, plants_layer; // of the scenery
uniform vec2 has_scenery;                   // for each of those
uniform vec2 most_sway, water_margin;       // as shares of the picture
out vec4 classes;

const float ON_THE_FLOOR = 0.998; // depths

bool is_near_something(vec3 ray) {
    // How far sideways the rays may go, under the water and mirrored in it.
    float under = floor_depth * (PERSPECTIVE ? length(ray.xy) + 0.2 : 0.15);
    float above = PERSPECTIVE && FINE ? 1.0 / max(-ray.z - 0.25, 0.03) : 0.0;
    vec4 land = land_quick(position.xy + 0.5 * under * ray.xy);
    return (HAS_LAND && (land.x > -ON_THE_FLOOR * floor_depth ||
                         land.w > -max(under, 1.5 * above * land_top) - 0.03 * span)) ||
           (HAS_BANK && inside_pond(position.xy) < above * bank_height);
}

bool may_be_land(vec3 ray) {
    ray.z = min(ray.z, -1e-4);
    vec3 top = position + ray * max((land_top - position.z) / ray.z, -distance(eye, position));
    return land_is_near(top, position) ||
           (HAS_BANK && min(inside_pond(position.xy), inside_pond(top.xy)) < 0.0);
}

// The least and the most that plants cover the pixel as they sway. With a mesh it would be found at every
// frame, for more than it saves.
vec2 cover_of_plants() {
    if (HAS_MESH || has_scenery.y == 0.0) {
        return vec2(0.0);
    }
    vec2 range = vec2(1.0, 0.0);
    for (int i = 0; i < 9; i++) {
        float cover = textureLod(plants_layer, uv + 0.7 * most_sway * vec2(i % 3 - 1, i / 3 - 1), 0.0).a;
        range = vec2(min(range.x, cover), max(range.y, cover));
    }
    return range;
}

// Water that is drawn apart and enlarged must reach a little under the land.
float least_land_cover() {
    float least = has_scenery.x;
    for (int i = 0; i < (HAS_MESH ? 1 : 4); i++) {
        least = min(
            least, textureLod(land_layer, uv + water_margin * vec2(2 * (i % 2) - 1, 2 * (i / 2) - 1), 0.0).a);
    }
    return least;
}

void main() {
    bool wet = find_position();
    vec3 ray = ray_to(position);
    float cover = has_scenery.x * textureLod(land_layer, uv, 0.0).a;
    vec2 planted = cover_of_plants();
    bool covered = max(least_land_cover(), planted.x) == 1.0;
    float depth;
    if (over_water) {
        depth = covered ? 0.5 : !wet ? 0.0 : may_be_land(ray) ? 1.0 : 0.5;
    } else {
        bool hidden = covered || !wet || (HAS_BANK && inside_pond(position.xy) < -0.01 * span);
        depth = hidden ? 0.5 : sees_under && is_near_something(ray) ? 1.0 : 0.0;
    }
    gl_FragDepth = depth;
    bool shows_land = cover > 0.0 && planted.x < 1.0;
    classes = vec4(depth == 0.0, depth == 1.0, shows_land, planted.y > 0.0);
}
