// The light on a pool's surface. Water that leans away from the eye mirrors the low, bright sky, and water
// that leans toward it the dark side. That is what draws rings on a real pond. From the top, the bright side
// is the sun's. The constants were chosen by eye.
#include "lanterns/lamps.glsl"
#include "shared/sky.glsl"
#include "water/wind.glsl"

uniform float reflection;
uniform sampler2D broad_texture; // the surface without its short ripples
uniform vec4 broad_place;
uniform vec3 gleam;       // the direction in which the water mirrors the sun
uniform vec3 haze_light;  // round that
uniform vec3 sheen_light; // of the bright side of the sky
uniform vec3 glare_light; // and what its brightest part adds
uniform vec3 ripple_glow;

const float LEAN_WIDTH = 0.05; // the slope that takes a ray from the open sky into the shade
const float GLARE_TILT = 3.2;  // times that, which mirrors the brightest of the sky
const float BROAD_TILT = 0.3;  // likewise, the most that a broad slope adds
const float BUMP_TILT = 0.3;   // the share of the bumps' slope that counts
const float FAINT_BOOST = 2.0; // for each time that ripple_gain is under LEAST_GAIN

const float LEAN_STIFFNESS = 0.75; // the tilt that would make a lean of 1, if it did not level off
const float MOST_LEAN = 1.25;
const float LEAN_SOFTENING = 0.15; // where the tilt varies within a pixel, or steep ripples would be jagged
const float LEAN_BRIGHTENS = 0.75; // the sky that is mirrored, for a lean of 1
const float LEAN_LETS_THROUGH = 0.35; // likewise, the light from below

const float REFRACTION_KNEE = 0.14; // steeper slopes would shatter the floor's picture
const float REFLECTION_KNEE = 0.25;
const float RUFFLE_BENDING = 0.4; // the share of the wind's slope that bends the view of the floor
const float BLUR_FROM_ROUGHNESS = 1.2;
// The share of the reflections that is left over a fish or a logo, as the eye looks past them.
const float VEIL = 0.25;

const float HAZE_WIDTH2 = 0.009; // square radians
const float HAZE_SHADE = 0.5;    // a brightening whose square is under this shows none
// The share of the water's slope that moves the moon: all of it would shatter it.
const float MOON_WOBBLE = 0.055;
const float MOON_GRAIN = 0.0003; // radians
const float MOON_REACH2 = 0.08;  // square radians, at which its halo ends

const float LAMP_SHIFT = 0.14; // spans that a slope of 1 moves a lantern's image
const float LAMP_IMAGE = 0.45;
const float LAMP_ON_RIPPLES = 0.3;
const float GLOW_HEIGHT = 0.0006; // spans, of a ripple that glows fully
const float TROUGH_GLOW = 0.15;   // against a crest's
const float GLOW_LEVELLING = 0.6;
const float GLOW_GRAIN = 0.25;

struct leaning {
    vec2 tilt;    // in LEAN_WIDTHs
    float spread; // how much that varies within the pixel
    float lean;   // toward the bright side, up to MOST_LEAN either way
};

// How far the ripples and the swell tilt the water at `p`. Little of a broad slope counts: as white sheen it
// would look like fog.
vec2 tilt_of(vec2 p, vec2 slope, vec2 broad_slope, vec2 bright_side) {
    float broad = dot(broad_slope, bright_side);
    float lost = 0.0;
    if (FAINT_RIPPLES) {
        float boost = FAINT_BOOST * (LEAST_GAIN / max(ripple_gain, 1.0) - 1.0);
        float swell = dot(swell_slope(p), bright_side);
        lost = boost * (dot(slope, bright_side) - swell);
        broad += boost * (broad - swell);
    }
    lost += max(-broad - BROAD_TILT * LEAN_WIDTH, 0.0);
    return slope + lost * bright_side;
}

// `slope` is from tilt_of.
leaning leaning_of(vec2 slope, vec2 bump, vec2 ruffle, float roughness, vec2 bright_side) {
    vec2 tilt = (slope + BUMP_TILT * bump + ruffle) / -LEAN_WIDTH;
    float spread = roughness / LEAN_WIDTH;
    float lean = dot(tilt, bright_side);
    return leaning(tilt, spread, lean / (LEAN_STIFFNESS + abs(lean) / MOST_LEAN + LEAN_SOFTENING * spread));
}

// The bright sky that the side of a ripple mirrors. Its glare is wider and dimmer the more the tilt is
// spread.
vec3 sheen(leaning water, vec2 bright_side, float mirrored) {
    vec2 off_glare = water.tilt - GLARE_TILT * bright_side;
    float width2 = 1.0 + squared(0.5 * water.spread);
    float glare = sqrt(width2) / (width2 + 0.5 * dot(off_glare, off_glare));
    return (sheen_light + glare_light * glare) * (mirrored * water.lean * max(water.lean, 0.0));
}

float brightening_of(leaning water) {
    return 1.0 + LEAN_BRIGHTENS * water.lean;
}

// The share of the light from below that gets out. It shows each ripple's near and far side, however pale the
// floor.
float passing_of(leaning water, float mirrored) {
    return (1.0 - mirrored) * (1.0 + LEAN_LETS_THROUGH * water.lean * abs(water.lean));
}

// The sun or the moon, and the haze round it, for a mirrored ray that is `off` from the gleam. `level_off` is
// the same for level water, and `share` is how much of the light to count.
vec3 gleam_at(vec3 off, vec3 level_off, float blur, vec2 grain, float brightening, float share) {
    vec3 light = sun_light * (share * sparks_at(off, blur, grain));
    if (LOW_SUN) {
        float haze = exp(dot(off, off) / -HAZE_WIDTH2) * max(brightening * brightening - HAZE_SHADE, 0.0);
        light += haze_light * (share * haze);
    }
    if (NIGHT_LIGHTS) {
        vec3 calmed = mix(level_off, off, MOON_WOBBLE) + vec3(MOON_GRAIN * grain, 0.0);
        light += moon_at(calmed, MOON_WOBBLE * blur) *
                 (share * moonlit * max(1.0 - dot(off, off) / MOON_REACH2, 0.0));
    }
    return light;
}

// The light of the ripples themselves, as of plankton that they stir.
vec3 glow_of(float ripple, vec2 grain) {
    float stirred = ripple / (GLOW_HEIGHT * span);
    stirred *= stirred > 0.0 ? stirred : TROUGH_GLOW * stirred;
    return ripple_glow *
           (stirred / (1.0 + GLOW_LEVELLING * stirred) * mix(1.0, grain.x * grain.x, GLOW_GRAIN));
}

// As lamps_at, through water that bends by this slope.
vec2 lamps_seen(vec2 p, vec2 bending) {
    return lamps_at(p + LAMP_SHIFT * span * bending);
}

vec3 lamps_mirrored(vec2 lamps, leaning water) {
    float facing = max(water.lean * water.lean * water.lean, 0.0);
    return (LAMP_IMAGE * lamps.y + LAMP_ON_RIPPLES * lamps.x * facing) * lamp_colour;
}
