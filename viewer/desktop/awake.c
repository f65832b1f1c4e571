#include "viewer/desktop/awake.h"

#include <X11/extensions/scrnsaver.h>
#include <systemd/sd-bus.h>

#include "viewer/desktop/x11.h"

#define RETRY_SECONDS 30.0 // a desktop's screen saver may start after the viewer
enum {
    PATIENCE_MICROSECONDS = 250000
};

// The request lasts as long as the connection that this returns.
static sd_bus *ask_desktop(void) {
    sd_bus *bus = NULL;
    if (sd_bus_open_user(&bus) < 0 || sd_bus_set_method_call_timeout(bus, PATIENCE_MICROSECONDS) < 0 ||
        sd_bus_call_method(bus, "org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver",
                           "org.freedesktop.ScreenSaver", "Inhibit", NULL, NULL, "ss", "Millpond",
                           "Showing the pond") < 0) {
        return sd_bus_close_unref(bus);
    }
    return bus;
}

void awake_update(struct awake *awake, double now) {
    if (now < awake->next_try) {
        return;
    }
    awake->next_try = now + RETRY_SECONDS;
    Display *display = x11_display();
    int unused;
    if (!awake->has_told_x11 && display && XScreenSaverQueryExtension(display, &unused, &unused)) {
        XScreenSaverSuspend(display, True); // which holds off the monitor's power saving too
        XFlush(display);
        awake->has_told_x11 = true;
    }
    if (!awake->bus) {
        awake->bus = ask_desktop();
    }
}

void awake_destroy(struct awake *awake) {
    sd_bus_close_unref(awake->bus);
}
