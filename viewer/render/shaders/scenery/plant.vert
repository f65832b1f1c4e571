// A plant: leaves that arch out from one foot, the lowest first. Or a tree's twig: its stem, and then a spray
// of leaves or blossom. Unnamed numbers were chosen by eye.
#include "scenery/leaf_forms.glsl"
#include "scenery/sunshine.glsl"
#include "shared/pose.glsl"

uniform bool shadows; // it is drawn flat on the ground, where the sun puts it

out vec2 on_leaf; // along it from 0 to 1, and across it from -1 to 1
out vec3 point, normal, sideways;
out float in_sight; // 0 behind land
flat out vec3 tint;
flat out vec3 leaf; // its width, or on a twig a chance; how much of the sky it sees; and how much of the sun
flat out int form;

const float GOLDEN_ANGLE = 2.39996;

void arch(pose plant, strip_vertex vertex, vec3 own) {
    float rank = (float(vertex.row) + 0.5) / strips.x;
    float t = vertex.along;
    vec2 way =
        way_at(plant.angle + GOLDEN_ANGLE * float(vertex.row) + 0.5 * own.x + 0.6 * (own.y - 0.5) * t * t);
    // An arc of a circle, in the upright plane through `way`.
    float start = mix(0.75, 1.5, rank);
    float droop = DROOP_OF(plant) * (0.7 + 0.5 * own.z) * mix(0.8, 1.05, rank);
    float rise = start - droop * t;
    vec2 arc = vec2(sin(start) - sin(rise), cos(rise) - cos(start)) / droop * (0.7 + 0.4 * own.y);
    sideways = vec3(-way.y, way.x, 0.0);
    normal = vec3(-way * sin(rise), cos(rise));
    vec3 local = vec3(way * (0.03 + arc.x), arc.y) + 1.25 * WIDTH_OF(plant) * on_leaf.y * sideways;
    point = vec3(plant.at, ROOT_OF(plant)) + plant.size * local;
    if (shadows) {
        point = vec3(point.xy - sun.xy / max(sun.z, 0.45) * plant.size * local.z, ROOT_OF(plant));
    }
    tint = plant.colour.rgb * (0.8 + 0.4 * own.z) * vec3(0.85 + 0.4 * own.x, 1.0, 1.0);
    tint *= mix(vec3(1.0), vec3(2.3, 1.05, 0.6), season.x * plant.chance.y) *
            mix(vec3(1.0), vec3(1.3, 1.3, 0.9), season.y);
    leaf = vec3(WIDTH_OF(plant), mix(0.55, 1.0, rank),
                1.0 - 0.6 * crowns_before(vec3(plant.at, ROOT_OF(plant))));
    form = KIND_OF(plant) == PLANT_TOOTHED ? FROND : WIDTH_OF(plant) > 0.1 ? BROAD : BLADE;
}

void stem(pose twig, strip_vertex vertex) {
    vec3 tip = vec3(twig.at + 0.5 * twig.size * way_at(twig.angle), ROOT_OF(twig));
    point = mix(twig.patch_colour.xyz, tip, vertex.along);
    normal = -ray_to(point);
    sideways = normalize(cross(tip - twig.patch_colour.xyz, normal));
    point += twig.size * sideways *
             (0.06 * vertex.along * (1.4 - vertex.along) * on_leaf.y +
              0.07 * sin(6.0 * vertex.along + TAU * twig.chance.x));
    tint = vec3(0.03, 0.02, 0.014);
    leaf = vec3(0.0, 0.8, 0.5);
    form = BLADE;
}

vec3 leaf_colour(pose twig, vec3 own) {
    vec3 green = mix(vec3(0.035, 0.12, 0.02), vec3(0.19, 0.3, 0.035), 0.5 * (own.x + twig.chance.y));
    float heat = 0.35 * own.x + 0.35 * twig.chance.y + 0.3 * twig.colour.y;
    vec3 red = mix(vec3(0.22, 0.012, 0.014), vec3(0.5, 0.2, 0.02), smoothstep(0.3, 0.95, heat));
    return mix(green, red, smoothstep(0.0, 0.5, season.x - 0.5 * own.z));
}

void spray(pose twig, strip_vertex vertex, vec3 own) {
    float rank = float(vertex.row) / strips.x;
    // As the season comes, each leaf shrinks away and a flower opens in its place.
    float flowering = 2.0 * smoothstep(0.0, 0.2, season.y - 0.86 * own.y) - 1.0;
    form = flowering > 0.0 ? BLOSSOM : LOBED;
    vec2 out_way = way_at(GOLDEN_ANGLE * float(vertex.row) + TAU * twig.chance.x);
    vec2 off = out_way * sqrt(1.0 - rank) * (0.7 + 0.4 * own.z) * vec2(1.0, form == BLOSSOM ? 0.4 : 0.7);
    vec2 way = normalize(turned(off + vec2(0.6, 0.0) + 0.6 * (own.xy - 0.5), twig.angle));
    vec3 along = normalize(vec3(way, -0.1 - 0.7 * own.z));
    sideways = normalize(vec3(-way.y, way.x, own.x - 0.5));
    normal = normalize(cross(along, sideways));
    float size = abs(flowering) * (form == BLOSSOM ? 0.22 : mix(0.3, 0.17, season.y)) * (0.75 + 0.4 * own.x);
    vec3 local = vec3(turned(off, twig.angle), 0.3 * (rank - 0.5)) +
                 size * ((2.0 * on_leaf.x - 1.0) * along + on_leaf.y * sideways);
    point = vec3(twig.at, ROOT_OF(twig)) + twig.size * local;
    tint = form == BLOSSOM ? mix(vec3(0.68, 0.4, 0.47), vec3(0.8, 0.7, 0.71), own.z) : leaf_colour(twig, own);
    float open = (0.55 + 0.6 * rank) * (0.45 + 0.8 * twig.colour.x);
    float sunward = 0.5 + 0.5 * DROOP_OF(twig) * dot(way_at(twig.angle), sun.xy);
    leaf = vec3(own.y, form == BLOSSOM ? 0.3 + 0.7 * open : open,
                (0.45 + sunward) * (0.45 + 0.9 * fract(9.0 * own.z)));
}

void main() {
    pose plant = own_pose();
    strip_vertex vertex = own_vertex();
    vec3 own = fract(vec3(7.31, 13.7, 3.93) * float(vertex.row + 1) * (0.3 + plant.chance.xyz));
    on_leaf = vec2(vertex.along, 2.0 * vertex.side - 1.0);
    bool is_twig = KIND_OF(plant) == PLANT_TWIG;
    if (!is_twig) {
        arch(plant, vertex, own);
    } else if (vertex.row == 0) {
        stem(plant, vertex);
    } else {
        spray(plant, vertex, own);
    }
    in_sight = PERSPECTIVE && !is_twig && is_behind_land(point + vec3(0.0, 0.0, 0.001 * span)) ? 0.0 : 1.0;
    gl_Position =
        is_twig && shadows ? vec4(0.0, 0.0, 0.0, 1.0) : project(point); // sunshine.glsl has a tree's
}
