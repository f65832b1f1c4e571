#include "viewer/render/daylight.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"

// In degrees. A pool is seen from above, and would get no light from a sun as low as that over the sea.
#define LOWEST_POOL_SUN 17.0
#define POOL_MOON 52.0
#define SEA_MOON 14.0
#define LOW_SUN_HAZE 26.0 // how bright a pool shows the sky round a sun on the horizon, against its glow
#define SHEEN 0.45        // how much of the sky's light the side of a ripple mirrors
#define GLARE 2.4         // and of the sun's, at the most

enum light {
    LIGHT_SUN,
    LIGHT_ZENITH,
    LIGHT_HORIZON,
    LIGHT_GLOW, // round the sun
    LIGHTS,
};

// Linear light through the day.
static const struct hour {
    float ambient;
    float pool_exposure; // the eye adapts where it sees none of the bright sky
    float colours[LIGHTS][3];
} day[] = {
    {0.0F,
     1.0F,
     {{0.17F, 0.24F, 0.52F}, {0.008F, 0.02F, 0.07F}, {0.03F, 0.06F, 0.15F}, {0.03F, 0.05F, 0.1F}}},
    {DUSK, 1.7F, {{0.5F, 0.17F, 0.12F}, {0.03F, 0.06F, 0.2F}, {0.24F, 0.15F, 0.26F}, {0.7F, 0.15F, 0.06F}}},
    {0.3F, 1.8F, {{1.5F, 0.7F, 0.22F}, {0.02F, 0.1F, 0.22F}, {0.46F, 0.3F, 0.2F}, {1.5F, 0.6F, 0.04F}}},
    {0.6F, 1.2F, {{1.5F, 1.2F, 0.85F}, {0.1F, 0.24F, 0.58F}, {0.6F, 0.65F, 0.74F}, {0.8F, 0.6F, 0.3F}}},
    {0.9F,
     1.0F,
     {{1.44F, 1.31F, 1.11F}, {0.07F, 0.24F, 0.655F}, {0.54F, 0.7F, 0.875F}, {0.425F, 0.375F, 0.28F}}},
    {1.0F, 1.0F, {{1.42F, 1.35F, 1.2F}, {0.06F, 0.24F, 0.68F}, {0.52F, 0.72F, 0.92F}, {0.3F, 0.3F, 0.27F}}},
};

struct lights {
    double colours[LIGHTS][3];
    double sky[3]; // on level ground
};

static struct lights find_lights(const struct look *look) {
    // Of the sky's dome, as level ground sees it.
    static const double shares[LIGHTS] = {[LIGHT_ZENITH] = 0.42, [LIGHT_HORIZON] = 0.36, [LIGHT_GLOW] = 0.1};
    const struct hour *early = day;
    while (early + 2 < day + COUNT_OF(day) && look->ambient > early[1].ambient) {
        early++;
    }
    double late = (look->ambient - early[0].ambient) / (early[1].ambient - early[0].ambient);
    double exposure =
        look->style == STYLE_POOL ? (1 - late) * early[0].pool_exposure + late * early[1].pool_exposure : 1;
    struct lights lights = {0};
    for (int i = 0; i < LIGHTS; i++) {
        for (int c = 0; c < 3; c++) {
            double tint = i == LIGHT_SUN ? linear_light(look->sun_colour[c]) : 1;
            lights.colours[i][c] =
                exposure * tint * ((1 - late) * early[0].colours[i][c] + late * early[1].colours[i][c]);
            lights.sky[c] += shares[i] * lights.colours[i][c];
        }
    }
    return lights;
}

static void set_colour(GLuint program, const char *name, const double srgb[3]) {
    gl_set_vec3(program, name, linear_light(srgb[0]), linear_light(srgb[1]), linear_light(srgb[2]));
}

struct vector daylight_sun(const struct look *look) {
    bool is_pool = look->style == STYLE_POOL;
    double degrees = 1 + 71 * pow(look->ambient, 2.2); // 2 at dusk, 6 in the golden hour, 72 at noon
    if (is_pool) {
        degrees = -smooth_min(-degrees, -LOWEST_POOL_SUN, LOWEST_POOL_SUN);
    }
    double moon = is_pool ? POOL_MOON : SEA_MOON;
    double height = radians(moon + (degrees - moon) * smooth_step(0, DUSK, look->ambient));
    double angle = radians(look->sun_angle);
    return (struct vector){cos(height) * cos(angle), cos(height) * sin(angle), sin(height)};
}

// What would be the same for every pixel: see shaders/water/under_water.glsl.
static void set_water(GLuint program, const struct look *look, const double sunlight[3],
                      const double sky[3]) {
    struct vector sun = daylight_sun(look);
    double down = sqrt(1 - (1 - sun.z * sun.z) / (WATER_INDEX * WATER_INDEX));
    gl_set_vec3(program, "sun_down", -sun.x / WATER_INDEX, -sun.y / WATER_INDEX, -down);
    gl_set_vec2(program, "level_drift", -sun.x / WATER_INDEX / down, -sun.y / WATER_INDEX / down);
    // Snell's law, differentiated at level water.
    double turn = (down - sun.z / WATER_INDEX) / down;
    double drift[2] = {sun.x / WATER_INDEX / down, sun.y / WATER_INDEX / down};
    double crossed = turn * drift[0] * drift[1];
    gl_set_vec4(program, "sun_turning", turn * (1 + drift[0] * drift[0]), crossed, crossed,
                turn * (1 + drift[1] * drift[1]));
    double entering = sqrt(sun.z) * (1 - WATER_REFLECTS) * (1 - pow(1 - sun.z, 5));
    const double *tint = look->water_colour;
    double strongest = fmax(linear_light(fmax(fmax(tint[0], tint[1]), tint[2])), 1e-4);
    double absorption[3];
    double glow[3];
    for (int c = 0; c < 3; c++) {
        // Water keeps its own colour best: that fades by 0.3 in the clarity, and its opposite by 2.6.
        absorption[c] = (2.6 - 2.3 * sqrt(linear_light(tint[c]) / strongest)) / look->clarity;
        glow[c] = linear_light(tint[c]) * (0.3 * sunlight[c] * sun.z + 0.5 * sky[c]);
    }
    gl_set_vec3(program, "absorption", absorption[0], absorption[1], absorption[2]);
    gl_set_vec3(program, "deep_glow", glow[0], glow[1], glow[2]);
    gl_set_vec3(program, "sun_entering", entering * sunlight[0], entering * sunlight[1],
                entering * sunlight[2]);
    gl_set_float(program, "clarity", look->clarity);
    set_colour(program, "water_colour", look->water_colour);
    set_colour(program, "far_colour", look->far_colour);
}

// See shaders/water/sheen.glsl.
static void set_sheen(GLuint program, const struct lights *lights) {
    const double *sky = lights->sky;
    const double *sun = lights->colours[LIGHT_SUN];
    gl_set_vec3(program, "sheen_light", SHEEN * sky[0], SHEEN * sky[1], SHEEN * sky[2]);
    gl_set_vec3(program, "glare_light", sky[0] + GLARE * sun[0], sky[1] + GLARE * sun[1],
                sky[2] + GLARE * sun[2]);
}

void daylight_on_ground(const struct look *look, double light[3]) {
    struct lights lights = find_lights(look);
    for (int c = 0; c < 3; c++) {
        light[c] = lights.sky[c] + daylight_sun(look).z * lights.colours[LIGHT_SUN][c];
    }
}

void daylight_bind(GLuint program, const struct look *look) {
    static const char *const names[LIGHTS] = {"sun_light", "zenith_light", "horizon_light", "glow_light"};
    struct lights lights = find_lights(look);
    for (int i = 0; i < LIGHTS; i++) {
        gl_set_vec3(program, names[i], lights.colours[i][0], lights.colours[i][1], lights.colours[i][2]);
    }
    gl_set_vec3(program, "sky_light", lights.sky[0], lights.sky[1], lights.sky[2]);
    set_sheen(program, &lights);
    struct vector sun = daylight_sun(look);
    gl_set_vec3(program, "sun", sun.x, sun.y, sun.z);
    gl_set_vec2(program, "sun_side", cos(radians(look->sun_angle)), sin(radians(look->sun_angle)));
    gl_set_float(program, "moonlit", 1 - smooth_step(0, DUSK, look->ambient));
    double haze = LOW_SUN_HAZE * pow(1 - sun.z, 3);
    const double *glow = lights.colours[LIGHT_GLOW];
    gl_set_vec3(program, "haze_light", haze * glow[0], haze * glow[1], haze * glow[2]);
    set_colour(program, "ripple_glow", look->glow);
    set_water(program, look, lights.colours[LIGHT_SUN], lights.sky);
}
