#include "protocol/notes/look.h"

#include "common/maths.h"

// In a pond's length. They bound a viewer's work, whatever a note says.
#define FEWEST_SPANS 0.25
#define MOST_SPANS 64.0

const char *const style_names[] = {"pool", "ocean", "facets", "wireframe", "heights", "normals", NULL};
const char *const picture_slot_names[] = {"floor",     "sky",       "floater-1", "floater-2",
                                          "floater-3", "floater-4", NULL};

const struct field look_fields[] = {
    {FIELD(look, style, CHOICE), .choices = style_names,
     HELP("How the water is drawn: `pool` and `ocean` look real")},
    {FIELD(look, camera, CHOICE), CHOICES("top", "perspective"),
     HELP("Where viewers start; each can move its own")},
    {FIELD(look, fit, CHOICE), CHOICES("cover", "contain"),
     HELP("Whether a view from the top fills the screen, or shows the whole pond")},
    {FIELD(look, camera_angle, NUMBER), ANGLE, .initial = {270},
     HELP("Where the perspective camera faces: 270 is toward the top edge")},
    {FIELD(look, camera_pitch, NUMBER), .min = 1, .max = 90, .initial = {40}, .unit = "degrees",
     HELP("How steeply the perspective camera looks down")},
    {FIELD(look, camera_distance, NUMBER), .min = 0.05, .max = 10, .initial = {0.95},
     HELP("How far the perspective camera is from the pond's centre, in lengths of the pond")},
    {FIELD(look, ambient, NUMBER), .max = 1, .initial = {0.9},
     HELP("The time of day: 0 is a moonlit night, 0.15 dusk, 0.3 the golden hour, and 1 noon")},
    {FIELD(look, sun_angle, NUMBER), ANGLE, .initial = {230}, HELP("Which way the sun or the moon lies")},
    {FIELD(look, sun_colour, COLOUR), .initial = {1, 1, 1}, HELP("Tints the sunlight; black is overcast")},
    {FIELD(look, sky, CHOICE), CHOICES("clouds", "clear", "trees", "overcast"),
     HELP("What the water reflects")},
    {FIELD(look, reflection, NUMBER), .max = 8, .initial = {2},
     HELP("Strength of reflections seen from above: 1 is true to life")},
    {FIELD(look, water_colour, COLOUR), RGB(0x12, 0x86, 0x96),
     HELP("The colour of deep water, seen from above")},
    {FIELD(look, far_colour, COLOUR), RGB(0x0c, 0x3c, 0x6e), HELP("The colour of the sea in the distance")},
    {FIELD(look, clarity, NUMBER), .min = 0.05, .max = 100, .initial = {2}, .unit = "m",
     HELP("How far one sees through the pool")},
    {FIELD(look, floor, CHOICE), CHOICES("pebbles", "tiles", "sand"), HELP("What lies under the pool")},
    {FIELD(look, floor_depth, NUMBER), .min = 0.01, .max = 100, .initial = {0.45}, .unit = "m",
     HELP("How deep the floor lies. That bends and colours the light, but does not slow the waves")},
    {FIELD(look, floor_scale, NUMBER), .min = 0.05, .max = 100, .initial = {1},
     HELP("Size of the pebbles or tiles; at 1, a picture just covers the pond")},
    {FIELD(look, caustics, NUMBER), .max = 4, .initial = {1.5},
     HELP("Strength of the sunlight's patterns on the floor: 1 is true to life")},
    {FIELD(look, land, CHOICE), CHOICES("rock", "paving", "garden"),
     HELP("What obstacles and the bank are made of. A garden's islands are rock, and its bank is planted")},
    {FIELD(look, ripple_gain, NUMBER), .min = 0.1, .max = 20, .initial = {1},
     HELP("Draws ripples this many times higher than they are")},
    {FIELD(look, bump, NUMBER), .max = 4, HELP("Strength of the fine, drifting bump map")},
    {FIELD(look, bump_repeat, NUMBER), .min = 0.1, .max = 100, .initial = {6},
     HELP("How often the bump map repeats across the pond")},
    {FIELD(look, bump_speed, NUMBER), .max = 10, .initial = {1}, HELP("How fast the bump map drifts")},
    {FIELD(look, bump_frequency, NUMBER), .min = 0.1, .max = 10, .initial = {1},
     HELP("Divides the wavelength of every bump wave")},
    {FIELD(look, height_range, NUMBER), .min = 0.00001, .max = 100, .initial = {0.003}, .unit = "m",
     HELP("The height at each end of the colour map of the `heights` style")},
    {FIELD(look, facet_cells, INTEGER), .max = 256,
     HELP("Cells along a facet's side; 0 takes as few as give at most 128 facets across")},
    {FIELD(look, floor_picture, PICTURE),
     HELP("A photo or logo on the floor. It covers the pond, unless it has a width")},
    {FIELD(look, sky_picture, PICTURE),
     HELP("A picture to reflect in place of `sky`: a 2:1 panorama, or else a view straight up")},
    {FIELD(look, brightness, NUMBER), .max = 1, .initial = {1},
     HELP("Dims every viewer's picture: 0 is black")},
    {FIELD(look, fade, NUMBER), .max = 3600, .unit = "s", HELP("How long a change of `brightness` takes")},
    {FIELD(look, floor_picture_width, NUMBER), .max = 4000, .unit = "m",
     HELP("The width of the floor's picture. Above 0, it lies once on top of `floor`, which shows where it "
          "is transparent")},
    {FIELD(look, floor_picture_x, NUMBER), .min = -1, .max = 2, .initial = {0.5},
     HELP("The centre of the floor's picture: 0 is the pond's left edge, and 1 its right")},
    {FIELD(look, floor_picture_y, NUMBER), .min = -1, .max = 2, .initial = {0.5},
     HELP("The centre of the floor's picture: 0 is the pond's top edge, and 1 its bottom")},
    {FIELD(look, floor_picture_angle, NUMBER), ANGLE, HELP("Turns the floor's picture clockwise")},
    {FIELD(look, transition, NUMBER), .max = 86400, .unit = "s",
     HELP("How long this and later changes of light, colour and season take")},
    {FIELD(look, breeze, NUMBER), .max = 1, HELP("Sways the plants, and ruffles a pool in passing gusts")},
    {FIELD(look, glow, COLOUR), HELP("The light that a pool's ripples give off; black is none")},
    {FIELD(look, maples, NUMBER), .max = 1, HELP("How far a garden's trees have turned red")},
    {FIELD(look, blossom, NUMBER), .max = 1, HELP("How far a garden's trees are in blossom")},
    {FIELD(look, volume, NUMBER), .max = 1, .initial = {1},
     HELP("How loud every viewer's sound is. It is multiplied by `brightness`")},
    {FIELD(look, lapping, NUMBER), .max = 1,
     HELP("How loudly water laps at the bank, even when nothing stirs it")},
    {0},
};

enum record {
    RECORD_LOOK,
    RECORD_CLOCKS,
    RECORD_BUMP_WAVE,
    RECORD_EXTRAS,
    RECORD_FADING,
    RECORD_MARKS,
    RECORD_TRANSITION,
    RECORD_GARDEN,
    RECORD_WETNESS,
    RECORD_STANDBY,
};

double shading_span(const struct shading *shading, double length) {
    if (shading->garden_scale == 0) {
        return length;
    }
    return clamp(GARDEN_SPAN * shading->garden_scale, length / MOST_SPANS, length / FEWEST_SPANS);
}

bool shading_moves(const struct shading *shading) {
    const struct look *look = &shading->look;
    bool sways = look->breeze > 0 || (look->land == LAND_GARDEN && shading->wetness > 0);
    bool moves = (look->bump > 0 && shading->scroll_clock.rate != 0) || (sways && look_is_natural(look));
    for (int i = 0; i < shading->bump_count; i++) {
        moves |= shading->bumps[i].speed != 0 && shading->wave_clock.rate != 0;
    }
    return moves;
}

bool shading_fades(const struct shading *shading) {
    return shading->fading.ticks > 0 || shading->transition.ticks > 0 || shading->wetting.ticks > 0;
}

double fading_read(const struct fading *fading, double to, double tick) {
    double left = fading->ticks > 0 ? clamp(1 - (tick - fading->tick) / fading->ticks, 0, 1) : 0;
    return to + left * (fading->from - to);
}

static void write_numbers(const struct field *table, const void *values, struct buffer *out) {
    for (const struct field *field = table; field->name; field++) {
        for (int i = 0; i < field_width(field); i++) {
            buffer_put_f64(out, field_get(field, values, i));
        }
    }
}

static bool allows(const struct field *field, double number) {
    if (field->type == FIELD_CHOICE) {
        for (int i = 0; field->choices[i]; i++) {
            if (number == i) {
                return true;
            }
        }
        return false;
    }
    bool share = field->type == FIELD_BOOL || field->type == FIELD_COLOUR;
    return number >= field->min && number <= (share ? 1 : field->max);
}

static void read_numbers(const struct field *table, void *values, struct reader *in) {
    fields_reset(table, values);
    for (const struct field *field = table; field->name; field++) {
        for (int i = 0; i < field_width(field); i++) {
            double number = reader_f64(in, -INFINITY, INFINITY);
            if (!in->failed && allows(field, number)) {
                field_put(field, values, i, number);
            }
        }
    }
}

static void write_clock(const struct paced_clock *clock, struct buffer *out) {
    buffer_put_f64(out, clock->tick);
    buffer_put_f64(out, clock->value);
    buffer_put_f64(out, clock->rate);
}

static struct paced_clock read_clock(struct reader *in) {
    struct paced_clock clock;
    clock.tick = reader_f64(in, 0, 1e18);
    clock.value = reader_f64(in, -1e18, 1e18);
    clock.rate = reader_f64(in, -1e6, 1e6);
    return in->failed ? (struct paced_clock){0} : clock;
}

static size_t begin_record(struct buffer *out, enum record type) {
    buffer_put_uint(out, type, 1);
    buffer_put_uint(out, 0, 2);
    return out->size;
}

static void end_record(struct buffer *out, size_t start) {
    buffer_set_uint(out, start - 2, out->size - start, 2);
}

static void write_fading(const struct fading *fading, struct buffer *out) {
    buffer_put_f64(out, fading->from);
    buffer_put_f64(out, fading->tick);
    buffer_put_f64(out, fading->ticks);
}

static struct fading read_fading(struct reader *in) {
    struct fading fading;
    fading.from = reader_f64(in, 0, 1);
    fading.tick = reader_f64(in, 0, 1e18);
    fading.ticks = reader_f64(in, 0, 1e9);
    return fading;
}

// The records that are left out where they would say nothing.
static void write_changes(const struct shading *shading, struct buffer *out) {
    if (shading->fading.ticks > 0) {
        size_t start = begin_record(out, RECORD_FADING);
        write_fading(&shading->fading, out);
        end_record(out, start);
    }
    if (shading->transition.ticks > 0) {
        size_t start = begin_record(out, RECORD_TRANSITION);
        buffer_put_f64(out, shading->transition.tick);
        buffer_put_f64(out, shading->transition.ticks);
        write_numbers(look_fields, &shading->transition.from, out);
        end_record(out, start);
    }
    if (shading->garden_scale > 0) {
        size_t start = begin_record(out, RECORD_GARDEN);
        buffer_put_f64(out, shading->garden_scale);
        end_record(out, start);
    }
    if (shading->wetness > 0 || shading->wetting.ticks > 0) {
        size_t start = begin_record(out, RECORD_WETNESS);
        buffer_put_f64(out, shading->wetness);
        write_fading(&shading->wetting, out);
        end_record(out, start);
    }
}

static void write_marks(const struct marks *marks, struct buffer *out) {
    buffer_put_f64(out, marks->current);
    for (int i = 0; i < marks->count; i++) {
        buffer_put_f64(out, marks->points[i][0]);
        buffer_put_f64(out, marks->points[i][1]);
    }
}

static struct marks read_marks(struct reader *in) {
    struct marks marks = {.current = (int)reader_f64(in, 0, MAX_MARKS)};
    while (marks.count < MAX_MARKS && in->left && !in->failed) {
        marks.points[marks.count][0] = reader_f64(in, 0, 1);
        marks.points[marks.count][1] = reader_f64(in, 0, 1);
        marks.count += !in->failed;
    }
    return marks;
}

void shading_write(const struct shading *shading, struct buffer *out) {
    size_t start = begin_record(out, RECORD_LOOK);
    write_numbers(look_fields, &shading->look, out);
    end_record(out, start);
    start = begin_record(out, RECORD_CLOCKS);
    write_clock(&shading->wave_clock, out);
    write_clock(&shading->scroll_clock, out);
    end_record(out, start);
    start = begin_record(out, RECORD_EXTRAS);
    buffer_put_f64(out, shading->wave_height);
    for (int slot = 0; slot < PICTURE_COUNT && (slot < PICTURE_FLOATER || shading->picture_ids[slot]);
         slot++) {
        buffer_put_f64(out, shading->picture_ids[slot]);
    }
    end_record(out, start);
    write_changes(shading, out);
    if (shading->is_on_standby) {
        end_record(out, begin_record(out, RECORD_STANDBY));
    }
    if (shading->marks.count) {
        start = begin_record(out, RECORD_MARKS);
        write_marks(&shading->marks, out);
        end_record(out, start);
    }
    for (int i = 0; i < shading->bump_count; i++) {
        start = begin_record(out, RECORD_BUMP_WAVE);
        write_numbers(wave_fields, &shading->bumps[i], out);
        end_record(out, start);
    }
}

void shading_read(struct shading *shading, struct reader in) {
    *shading = (struct shading){.wave_height = 1};
    fields_reset(look_fields, &shading->look);
    while (in.left) {
        uint64_t type = reader_uint(&in, 1);
        size_t size = reader_uint(&in, 2);
        struct reader record = {.data = reader_bytes(&in, size), .left = size};
        if (in.failed) {
            return;
        }
        if (type == RECORD_LOOK) {
            read_numbers(look_fields, &shading->look, &record);
        } else if (type == RECORD_CLOCKS) {
            shading->wave_clock = read_clock(&record);
            shading->scroll_clock = read_clock(&record);
        } else if (type == RECORD_EXTRAS) {
            shading->wave_height = reader_f64(&record, 0, 1e6);
            for (int slot = 0; slot < PICTURE_COUNT; slot++) {
                shading->picture_ids[slot] = (uint32_t)reader_f64(&record, 0, UINT32_MAX);
            }
        } else if (type == RECORD_FADING) {
            shading->fading = read_fading(&record);
        } else if (type == RECORD_TRANSITION) {
            shading->transition.tick = reader_f64(&record, 0, 1e18);
            shading->transition.ticks = reader_f64(&record, 0, 1e9);
            read_numbers(look_fields, &shading->transition.from, &record);
        } else if (type == RECORD_GARDEN) {
            shading->garden_scale = reader_f64(&record, 0, 1e3);
        } else if (type == RECORD_WETNESS) {
            shading->wetness = reader_f64(&record, 0, 1);
            shading->wetting = read_fading(&record);
        } else if (type == RECORD_STANDBY) {
            shading->is_on_standby = true;
        } else if (type == RECORD_MARKS) {
            shading->marks = read_marks(&record);
        } else if (type == RECORD_BUMP_WAVE && shading->bump_count < MAX_WAVES) {
            read_numbers(wave_fields, &shading->bumps[shading->bump_count++], &record);
        }
    }
}
