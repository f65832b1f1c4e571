#include "server/dents/sources.h"

#include "common/maths.h"
#include "protocol/scene/measure.h"
#include "protocol/scene/model.h"
#include "protocol/scene/real_water.h"
#include "server/dents/rain.h"

// A source's radius is a quarter of its wavelength. These are the waves that it then makes, for each metre
// a second of denting: by a line in units of radius / speed, and by a point at one wavelength away.
#define LINE_YIELD 0.424
#define POINT_YIELD 0.100

static void oscillate(struct water *water, const struct command *command) {
    const struct source *source = &command->as.source;
    const double from[2] = {source->x, source->y};
    const double to[2] = {command_has(command, "x2") ? source->x2 : source->x,
                          command_has(command, "y2") ? source->y2 : source->y};
    const struct settings *settings = &water->scene.settings;
    double speed; // at which the waves carry off what the source gives
    double crest_speed;
    if (settings->model == MODEL_WATER) {
        double wavenumber = real_water_wavenumber(settings, 2 * PI * source->frequency);
        speed = real_water_group_speed(settings, wavenumber);
        crest_speed = 2 * PI * source->frequency / wavenumber;
    } else {
        struct stencil stencil;
        model_stencil(settings, &stencil, &(struct error){0});
        speed = (double)stencil.courant * stencil.substeps * TICK_RATE * measure_cell(settings);
        crest_speed = speed;
    }
    double radius = crest_speed / source->frequency / 4;
    double turns = fraction(source->frequency * (double)water->tick / TICK_RATE + source->phase / 360);
    double depth = source->amplitude * speed / radius / TICK_RATE * portable_cos(2 * PI * turns);
    if (from[0] == to[0] && from[1] == to[1]) {
        water_drop(water, from, radius, depth / POINT_YIELD);
    } else {
        water_furrow(water, from, to, radius, depth / LINE_YIELD);
    }
}

void sources_advance(struct water *water) {
    for (int i = 0; i < water->scene.item_count; i++) { // in the scene's order, on which the rounding depends
        const struct command *item = &water->scene.items[i];
        if (item->op == OP_SOURCE) {
            oscillate(water, item);
        } else if (item->op == OP_RAIN) {
            rain_fall(water, &item->as.rain);
        }
    }
}
