#include "viewer/desktop/monitors.h"

#include <X11/extensions/Xrandr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "viewer/desktop/x11.h"

static void add(struct monitors *monitors, const char *name, struct area area, bool is_primary) {
    if (monitors->count == MAX_MONITORS || area.width <= 0) {
        return;
    }
    struct monitor *monitor = &monitors->all[monitors->count++];
    *monitor = (struct monitor){.area = area, .is_primary = is_primary};
    snprintf(monitor->name, sizeof monitor->name, "%s", name);
    int count;
    GLFWmonitor **known = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        if (strcmp(glfwGetMonitorName(known[i]), name) == 0) {
            monitor->glfw = known[i];
        }
    }
}

// GLFW leaves out an output that is on but does not say it is connected, as behind many extenders.
static bool list_by_xrandr(struct monitors *monitors) {
    Display *display = x11_display();
    int unused;
    int version[2];
    if (!display || !XRRQueryExtension(display, &unused, &unused) ||
        !XRRQueryVersion(display, &version[0], &version[1]) || (version[0] == 1 && version[1] < 5)) {
        return false;
    }
    int count = 0;
    XRRMonitorInfo *found = XRRGetMonitors(display, DefaultRootWindow(display), True, &count);
    for (int i = 0; i < count; i++) {
        char *name = XGetAtomName(display, found[i].name);
        add(monitors, name ? name : "",
            (struct area){found[i].x, found[i].y, found[i].width, found[i].height}, found[i].primary);
        XFree(name);
    }
    XRRFreeMonitors(found);
    return true;
}

static void list_by_glfw(struct monitors *monitors) {
    int count;
    GLFWmonitor **known = glfwGetMonitors(&count);
    for (int i = 0; i < count; i++) {
        const GLFWvidmode *mode = glfwGetVideoMode(known[i]);
        struct area area = {.width = mode ? mode->width : 0, .height = mode ? mode->height : 0};
        glfwGetMonitorPos(known[i], &area.x, &area.y);
        add(monitors, glfwGetMonitorName(known[i]), area, i == 0);
    }
}

static int leftmost_first(const void *first, const void *second) {
    const struct area *a = &((const struct monitor *)first)->area;
    const struct area *b = &((const struct monitor *)second)->area;
    return a->x != b->x ? a->x - b->x : a->y - b->y;
}

void monitors_list(struct monitors *monitors) {
    monitors->count = 0;
    if (!list_by_xrandr(monitors)) {
        list_by_glfw(monitors);
    }
    qsort(monitors->all, monitors->count, sizeof *monitors->all, leftmost_first);
}

const struct monitor *monitors_find(const struct monitors *monitors, const struct monitor_choice *choice) {
    static struct monitors fullest; // shared by all windows, so that they agree on the numbers
    if (monitors->count >= fullest.count) {
        fullest = *monitors;
    }
    if (choice->number > fullest.count) {
        return NULL;
    }
    if (choice->number && monitors->count == fullest.count) {
        return &monitors->all[choice->number - 1];
    }
    bool takes_any = !choice->name && !choice->number;
    const char *name = choice->number ? fullest.all[choice->number - 1].name : choice->name;
    for (const struct monitor *monitor = monitors->all; monitor < monitors->all + monitors->count;
         monitor++) {
        if (takes_any ? monitor->is_primary : strcmp(monitor->name, name) == 0) {
            return monitor;
        }
    }
    return takes_any && monitors->count ? monitors->all : NULL;
}

void monitors_describe(const struct monitors *monitors, struct buffer *out) {
    for (int i = 0; i < monitors->count; i++) {
        const struct area *area = &monitors->all[i].area;
        buffer_printf(out, "%s%s (%dx%d at %d,%d)", i ? ", " : "", monitors->all[i].name, area->width,
                      area->height, area->x, area->y);
    }
    if (!monitors->count) {
        buffer_printf(out, "none");
    }
}
