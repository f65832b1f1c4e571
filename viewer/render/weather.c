#include "viewer/render/weather.h"

#include "common/maths.h"
#include "common/mem.h"
#include "viewer/render/shader_constants.h"

// In widths of their textures a second.
#define GUST_SPEED 0.045
#define RUFFLE_SPEED 0.42
#define MOON_RADIUS 0.032 // radians. It is less for a long, narrow pond, which it would fill
#define GLEAM_PLACE 0.25  // of the pond's width and height, from its centre toward the sun

// A plant's swings. Their shares add up to 1 for the wind, and to less for the rain.
static const struct swing {
    double hertz, angle; // in degrees on the picture
    double in_wind, in_rain;
} swings[] = {
    {0.23, -15, .in_wind = 0.45}, {0.61, 10, .in_wind = 0.33},
    {1.07, 75, .in_wind = 0.16},  {2.3, -50, .in_wind = 0.06, .in_rain = 0.1},
    {4.7, 40, .in_rain = 0.09},   {6.9, 115, .in_rain = 0.07},
};

static double seconds_of(const struct frame_context *frame) {
    return frame->tick / frame->pond->tick_rate;
}

static double turning(const struct frame_context *frame, double hertz) {
    return 2 * PI * fraction(hertz * seconds_of(frame));
}

// The sun's own image seldom falls in a pond. A garden's is brought into it, and so is the moon's.
static struct vector find_gleam(const struct frame_context *frame) {
    const struct look *look = &frame->shading->look;
    const struct pond_info *pond = frame->pond;
    struct vector sun = daylight_sun(look);
    struct vector eye = {pond->width / 2, pond->height / 2, LADDER_HEIGHT * fmaxf(pond->width, pond->height)};
    if (frame->camera->perspective) {
        eye = frame->camera->eye;
    }
    double x = pond->width * (0.5 + GLEAM_PLACE * cos(radians(look->sun_angle))) - eye.x;
    double y = pond->height * (0.5 + GLEAM_PLACE * sin(radians(look->sun_angle))) - eye.y;
    double brought = look->land == LAND_GARDEN ? 1 : 1 - smooth_step(0, DUSK, look->ambient);
    double scale = brought / sqrt(x * x + y * y + eye.z * eye.z);
    struct vector gleam = {scale * x + (1 - brought) * sun.x, scale * y + (1 - brought) * sun.y,
                           scale * eye.z + (1 - brought) * sun.z};
    double length = sqrt(gleam.x * gleam.x + gleam.y * gleam.y + gleam.z * gleam.z);
    return (struct vector){gleam.x / length, gleam.y / length, gleam.z / length};
}

void weather_bind_water(const struct frame_context *frame, GLuint program) {
    double breeze = frame->shading->look.breeze;
    double seconds = breeze > 0 ? seconds_of(frame) : 0;
    gl_set_float(program, "breeze", breeze);
    gl_set_vec4(program, "wind_scroll", fraction(-GUST_SPEED * seconds),
                fraction(-0.31 * GUST_SPEED * seconds), fraction(-RUFFLE_SPEED * seconds),
                fraction(-0.27 * RUFFLE_SPEED * seconds));
    double narrowness =
        fminf(frame->pond->width, frame->pond->height) / fmaxf(frame->pond->width, frame->pond->height);
    gl_set_float(program, "moon_radius", MOON_RADIUS * fmin(2 * narrowness, 1));
    struct vector gleam = find_gleam(frame);
    gl_set_vec3(program, "gleam", gleam.x, gleam.y, gleam.z);
}

void weather_most_sway(const struct frame_context *frame, double most[2]) {
    double pixels = MOST_SWAY * frame_span(frame) / (frame_pixel_size(frame) * frame_scale(frame));
    most[0] = pixels / frame->width;
    most[1] = pixels / frame->height;
}

void weather_bind_plants(const struct frame_context *frame, GLuint program) {
    double gust = 0.7 + 0.18 * sin(turning(frame, 0.047)) + 0.12 * sin(turning(frame, 0.113));
    double wind = sqrt(frame->shading->look.breeze) * gust * (1 - 0.3 * frame->rain);
    double most[2];
    weather_most_sway(frame, most);
    // Of a plant at the start of its swings, and of one a quarter of the way through.
    double moves[2][2] = {0};
    for (const struct swing *swing = swings; swing < swings + COUNT_OF(swings); swing++) {
        double size = wind * swing->in_wind + frame->rain * swing->in_rain;
        for (int quarter = 0; quarter < 2; quarter++) {
            double swung = size * cos(turning(frame, swing->hertz) - quarter * PI / 2);
            moves[quarter][0] += most[0] * swung * cos(radians(swing->angle));
            moves[quarter][1] += most[1] * swung * sin(radians(swing->angle));
        }
    }
    gl_set_vec4(program, "swings", moves[0][0], moves[0][1], moves[1][0], moves[1][1]);
}
