#include "protocol/look.h"

#include <math.h>

const struct field look_fields[] = {
    {FIELD(look, ambient, NUMBER), .max = 1, .initial = {0.6},
     .help = "Daylight: 0 is dusk, 0.3 sunset, 1 noon"},
    {FIELD(look, bump, NUMBER), .max = 4, .help = "Strength of the fine, drifting bump map"},
    {FIELD(look, bump_repeat, NUMBER), .min = 0.1, .max = 100, .initial = {6},
     .help = "How often the bump map repeats across the pond"},
    {FIELD(look, bump_speed, NUMBER), .max = 10, .initial = {1}, .help = "How fast the bump map drifts"},
    {0},
};

enum record {
    RECORD_LOOK,
    RECORD_CLOCKS,
    RECORD_BUMP_WAVE,
};

bool shading_moves(const struct shading *shading) {
    bool moves = shading->look.bump > 0 && shading->scroll_clock.rate != 0;
    for (int i = 0; i < shading->bump_count; i++) {
        moves |= shading->bumps[i].speed != 0 && shading->wave_clock.rate != 0;
    }
    return moves;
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
    return field->type == FIELD_BOOL || (number >= field->min && number <= field->max);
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

void shading_write(const struct shading *shading, struct buffer *out) {
    size_t start = begin_record(out, RECORD_LOOK);
    write_numbers(look_fields, &shading->look, out);
    end_record(out, start);
    start = begin_record(out, RECORD_CLOCKS);
    write_clock(&shading->wave_clock, out);
    write_clock(&shading->scroll_clock, out);
    end_record(out, start);
    for (int i = 0; i < shading->bump_count; i++) {
        start = begin_record(out, RECORD_BUMP_WAVE);
        write_numbers(wave_fields, &shading->bumps[i], out);
        end_record(out, start);
    }
}

void shading_read(struct shading *shading, struct reader in) {
    *shading = (struct shading){0};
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
        } else if (type == RECORD_BUMP_WAVE && shading->bump_count < MAX_WAVES) {
            read_numbers(wave_fields, &shading->bumps[shading->bump_count++], &record);
        }
    }
}
