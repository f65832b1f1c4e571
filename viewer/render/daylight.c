#include "viewer/render/daylight.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"

// Linear light through the day.
static const struct daylight {
    float ambient;
    float colours[4][3]; // the sun, the zenith, the horizon, and the glow round the sun
} day[] = {
    {0.0F, {{0.2F, 0.04F, 0.01F}, {0.015F, 0.025F, 0.08F}, {0.09F, 0.07F, 0.13F}, {0.7F, 0.14F, 0.04F}}},
    {0.3F, {{1.5F, 0.58F, 0.2F}, {0.07F, 0.15F, 0.3F}, {0.52F, 0.32F, 0.22F}, {1.5F, 0.46F, 0.05F}}},
    {0.6F, {{1.5F, 1.2F, 0.85F}, {0.1F, 0.24F, 0.58F}, {0.6F, 0.65F, 0.74F}, {0.8F, 0.6F, 0.3F}}},
    {1.0F, {{1.42F, 1.35F, 1.2F}, {0.06F, 0.24F, 0.68F}, {0.52F, 0.72F, 0.92F}, {0.3F, 0.3F, 0.27F}}},
};

static void set_colour(GLuint program, const char *name, const double srgb[3]) {
    gl_set_vec3(program, name, linear_light(srgb[0]), linear_light(srgb[1]), linear_light(srgb[2]));
}

struct vector daylight_sun(const struct look *look) {
    double height = radians(1 + 71 * pow(look->ambient, 2.2)); // 1 degree at dusk, 6 at sunset, 72 at noon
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

void daylight_bind(GLuint program, const struct look *look) {
    static const char *const names[] = {"sun_light", "zenith_light", "horizon_light", "glow_light"};
    static const double shares[] = {0, 0.42, 0.36, 0.1}; // of the sky's dome, as level ground sees it
    const struct daylight *early = day;
    while (early + 2 < day + COUNT_OF(day) && look->ambient > early[1].ambient) {
        early++;
    }
    double late = (look->ambient - early[0].ambient) / (early[1].ambient - early[0].ambient);
    double lights[COUNT_OF(names)][3];
    double sky[3] = {0};
    for (int i = 0; i < COUNT_OF(names); i++) {
        for (int c = 0; c < 3; c++) {
            lights[i][c] = (1 - late) * early[0].colours[i][c] + late * early[1].colours[i][c];
            lights[i][c] *= i == 0 ? linear_light(look->sun_colour[c]) : 1;
            sky[c] += shares[i] * lights[i][c];
        }
        gl_set_vec3(program, names[i], lights[i][0], lights[i][1], lights[i][2]);
    }
    gl_set_vec3(program, "sky_light", sky[0], sky[1], sky[2]);
    struct vector sun = daylight_sun(look);
    gl_set_vec3(program, "sun", sun.x, sun.y, sun.z);
    set_water(program, look, lights[0], sky);
}
