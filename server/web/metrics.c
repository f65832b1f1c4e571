#include "server/web/metrics.h"

#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include "server/ticker/ticker.h"

static void describe(struct buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP millpond_%s %s.\n# TYPE millpond_%s %s\n", name, help, name, type);
}

static void single(struct buffer *out, const char *name, const char *help, double value) {
    describe(out, name, strstr(name, "_total") ? "counter" : "gauge", help);
    buffer_printf(out, "millpond_%s %.15g\n", name, value);
}

static void write_ticks(const struct tick_stats *stats, struct buffer *out) {
    describe(out, "tick_seconds", "histogram", "Time to solve, read back and encode a tick");
    double count = 0;
    for (int i = 0; i < TICK_BUCKETS; i++) {
        count += (double)stats->buckets[i];
        buffer_printf(out,
                      i + 1 < TICK_BUCKETS ? "millpond_tick_seconds_bucket{le=\"%g"
                                           : "millpond_tick_seconds_bucket{le=\"+Inf",
                      TICK_BUCKET(i));
        buffer_printf(out, "\"} %.0f\n", count);
    }
    buffer_printf(out, "millpond_tick_seconds_sum %.6f\nmillpond_tick_seconds_count %.0f\n", stats->seconds,
                  count);
    single(out, "late_ticks_total", "Ticks that began over a tick late", (double)stats->late);
    single(out, "recoveries_total", "Times that the GPU's context or the water had to be made anew",
           (double)stats->recoveries);
}

static void write_renderer(const struct tick_stats *stats, struct buffer *out) {
    describe(out, "renderer_info", "gauge", "What simulates the water, by its driver's name if it has one");
    buffer_printf(out, "millpond_renderer_info{renderer=\"");
    for (const char *c = stats->solver.renderer; *c; c++) {
        bool is_plain = *c >= ' ' && *c <= '~' && *c != '"' && *c != '\\';
        buffer_printf(out, "%c", is_plain ? *c : '?');
    }
    buffer_printf(out, "\"} 1\n");
    single(out, "software_renderer",
           "1 if that is the processor or a software rasteriser, and 0 if it is a GPU",
           stats->solver.is_software);
}

static void write_use(const struct tick_stats *stats, struct buffer *out) {
    single(out, "open", "1 while the pond is open, by its hours", stats->is_open);
    for (int kind = 0; kind < USAGE_KINDS; kind++) {
        char name[32];
        snprintf(name, sizeof name, "%s_total", usage_columns[kind].name);
        single(out, name, usage_columns[kind].help, (double)stats->uses[kind]);
    }
}

// Resident memory wanders with what the allocator holds back, so a small leak shows only here.
static void write_heap(struct buffer *out) {
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 33
    struct mallinfo2 heap = mallinfo2();
    single(out, "heap_bytes", "Memory allocated and not yet freed", (double)(heap.uordblks + heap.hblkhd));
#else
    (void)out;
#endif
}

void metrics_write(const struct peers *peers, struct buffer *out) {
    const struct counters *counters = &peers->counters;
    if (peers->backend->ticker) {
        struct tick_stats stats = ticker_stats(peers->backend->ticker);
        write_ticks(&stats, out);
        write_renderer(&stats, out);
        write_use(&stats, out);
    }
    write_heap(out);
    if (peers->certificate_expiry > 0) {
        single(out, "tls_certificate_expiry_seconds",
               "When the certificate in use expires, counted from 1970", peers->certificate_expiry);
    }
    int viewers = 0;
    for (const struct peer *peer = peers->first; peer; peer = peer->next) {
        viewers += peer->ws.watch != WATCH_NOTHING;
    }
    single(out, "viewers", "Connections that take frames", viewers);
    single(out, "connections", "All connections", peers->count);
    single(out, "sent_bytes_total", "Bytes of WebSocket messages sent", (double)counters->sent_bytes);
    single(out, "nats_sent_bytes_total", "Bytes published to NATS", (double)counters->nats_bytes);
    single(out, "keyframes_total", "Keyframes made", (double)counters->keyframes);
    single(out, "skips_total", "Times that a viewer fell behind and skipped to a keyframe",
           (double)counters->skips);
    single(out, "datagrams_total", "OSC and TUIO datagrams received", (double)counters->datagrams);
    single(out, "bad_datagrams_total", "Those that were dropped", (double)counters->bad_datagrams);
    describe(out, "refusals_total", "counter", "Connections, requests and messages refused");
    for (int code = ERROR_NONE + 1; code < ERROR_COUNT; code++) {
        buffer_printf(out, "millpond_refusals_total{code=\"%s\"} %.0f\n", error_name(code),
                      (double)counters->refusals[code]);
    }
}
