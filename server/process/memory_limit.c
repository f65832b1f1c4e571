#include "server/process/memory_limit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <uv.h>

#include "common/file.h"
#include "common/mem.h"

enum {
    MAX_FILE_BYTES = 1 << 16,
    KIB = 1024,
};

// The number after `label` in one of the kernel's files, or `otherwise`.
static double read_number(const char *path, const char *label, double otherwise) {
    struct buffer text = {0};
    file_read(path, MAX_FILE_BYTES, &text, &(struct error){0});
    const char *found = strstr(buffer_text(&text), label);
    double number = otherwise;
    if (found) {
        char *end;
        double value = strtod(found + strlen(label), &end);
        number = end > found + strlen(label) ? value : otherwise;
    }
    buffer_destroy(&text);
    return number;
}

struct memory_use memory_limit_use(void) {
    return (struct memory_use){
        .mapped = KIB * read_number("/proc/self/status", "VmSize:", 0),
        .data = KIB * read_number("/proc/self/status", "VmData:", 0),
        .resident = KIB * read_number("/proc/self/status", "VmRSS:", 0),
    };
}

static double process_limit(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (double)limit.rlim_cur
                                                                               : INFINITY;
}

// libuv knows a container's limit, but before 1.45 not that of a systemd unit or of the slices around it.
static double group_limit(void) {
    static const char marker[] = "0::";
    uint64_t known = uv_get_constrained_memory();
    double limit = known ? (double)known : INFINITY;
    struct buffer groups = {0};
    file_read("/proc/self/cgroup", MAX_FILE_BYTES, &groups, &(struct error){0});
    char *group = strstr(buffer_text(&groups), marker);
    if (group) {
        group += strlen(marker);
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            struct buffer path = {0};
            buffer_printf(&path, "/sys/fs/cgroup%s/memory.max", group);
            limit = fmin(limit, read_number(buffer_text(&path), "", INFINITY));
            buffer_destroy(&path);
        }
    }
    buffer_destroy(&groups);
    return limit;
}

struct memory_room memory_limit_room(const struct memory_use *base) {
    double available = KIB * read_number("/proc/meminfo", "MemAvailable:", INFINITY);
    const struct memory_room rooms[] = {
        {available + memory_limit_use().resident - base->resident, "the machine"},
        {group_limit() - base->resident, "the service's or container's limit"},
        {process_limit(RLIMIT_AS) - base->mapped, "ulimit -v"},
        {process_limit(RLIMIT_DATA) - base->data, "ulimit -d"},
    };
    struct memory_room least = rooms[0];
    for (int i = 1; i < COUNT_OF(rooms); i++) {
        least = rooms[i].bytes < least.bytes ? rooms[i] : least;
    }
    least.bytes = fmax(least.bytes, 0);
    return least;
}
