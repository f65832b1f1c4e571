#include "server/pond/probes.h"

#include "common/maths.h"
#include "server/pond/events.h"

// Linear between the cells' centres.
static double ripple_height(struct water *water, const double at[2]) {
    struct truth truth = water_read(water);
    double x = clamp(at[0] * water->shape.columns - 0.5, 0, water->shape.columns - 1);
    double y = clamp(at[1] * water->shape.rows - 0.5, 0, water->shape.rows - 1);
    int column = min_int((int)x, water->shape.columns - 2);
    int row = min_int((int)y, water->shape.rows - 2);
    const float *upper = truth.now + row * truth.stride + column;
    return bilinear(upper, upper + truth.stride, x - column, y - row);
}

static double swell_height(const struct water *water, const double at[2]) {
    const struct settings *settings = &water->scene.settings;
    double time = paced_clock_read(&water->scene.wave_clock, (double)water->tick, TICK_RATE);
    double height = 0;
    const struct wave *wave;
    for (int cursor = 0; (wave = swell_next_wave(&water->scene, &cursor));) {
        struct wave_uniform now = wave_at(wave, settings->size[0], settings->size[1], time);
        double x = at[0] * settings->size[0] - now.origin[0];
        double y = at[1] * settings->size[1] - now.origin[1];
        double distance =
            wave->kind == WAVE_RADIAL ? portable_hypot(x, y) : x * now.direction[0] + y * now.direction[1];
        height += now.amplitude * portable_sin(2 * PI * (distance * now.per_metre + now.turns));
    }
    return height * settings->wave_height;
}

cJSON *probes_read(const struct probe *probe, struct water *water) {
    const double single[2] = {probe->x, probe->y};
    cJSON *heights = cJSON_CreateArray();
    for (int i = 0; i < (probe->points ? blob_point_count(probe->points) : 1); i++) {
        const double *at = probe->points ? blob_point(probe->points, i) : single;
        double height = (probe->layer == HEIGHTS_SWELL || water->resting ? 0 : ripple_height(water, at)) +
                        (probe->layer == HEIGHTS_RIPPLE ? 0 : swell_height(water, at));
        cJSON_AddItemToArray(heights, cJSON_CreateNumber(round(height * 1e9) / 1e9));
    }
    return heights;
}

static int find(const struct probes *probes, const struct sender *sender) {
    int i = 0;
    while (i < probes->count && probes->all[i].sender != sender) {
        i++;
    }
    return i;
}

bool probes_have_room(const struct probes *probes, const struct sender *sender) {
    return find(probes, sender) < MAX_PROBE_STREAMS;
}

static uint64_t interval(const struct probe *probe) {
    return (uint64_t)fmax(at_ticks(probe->every), 1);
}

void probes_set(struct probes *probes, struct sender *sender, const struct probe *probe, uint64_t tick) {
    int i = find(probes, sender);
    if (i < probes->count) {
        blob_release(probes->all[i].probe.points);
        probes->all[i] = probes->all[--probes->count];
    }
    if (probe && probe->every > 0 && probes->count < MAX_PROBE_STREAMS) {
        blob_retain(probe->points);
        probes->all[probes->count++] = (struct probe_stream){sender, *probe, tick + interval(probe)};
    }
}

struct job *probes_take(struct probes *probes, struct water *water) {
    for (struct probe_stream *stream = probes->all; stream < probes->all + probes->count; stream++) {
        if (stream->next_tick <= water->tick) {
            stream->next_tick = water->tick + interval(&stream->probe);
            struct job *job =
                events_make("probe", water->tick, "heights", probes_read(&stream->probe, water));
            job->sender = stream->sender;
            return job;
        }
    }
    return NULL;
}
