#include "viewer/native/touchscreen.h"

#include <X11/extensions/XInput2.h>
#include <poll.h>
#include <stdatomic.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/mem.h"
#include "common/thread.h"
#include "viewer/desktop/x11.h"

struct touchscreen {
    Display *display;
    int opcode;
    uv_thread_t watcher;
    int stop; // readable when the watcher is to end
    uv_sem_t drained;
    atomic_bool has_news;
};

// It only wakes the window's thread, which does all the reading.
static void watch(void *argument) {
    struct touchscreen *touchscreen = argument;
    struct pollfd sources[] = {{ConnectionNumber(touchscreen->display), POLLIN, 0},
                               {touchscreen->stop, POLLIN, 0}};
    while (poll(sources, 2, -1) < 0 || !sources[1].revents) {
        touchscreen->has_news = true;
        glfwPostEmptyEvent();
        uv_sem_wait(&touchscreen->drained);
    }
}

struct touchscreen *touchscreen_open(GLFWwindow *window) {
    Display *display = x11_window(window) ? XOpenDisplay(NULL) : NULL;
    int opcode;
    int unused;
    int version[] = {2, 2};
    if (!display || !XQueryExtension(display, "XInputExtension", &opcode, &unused, &unused) ||
        XIQueryVersion(display, &version[0], &version[1]) != Success || (version[0] == 2 && version[1] < 2)) {
        if (display) {
            XCloseDisplay(display);
        }
        return NULL;
    }
    unsigned char wanted[XIMaskLen(XI_LASTEVENT)] = {0};
    XISetMask(wanted, XI_TouchBegin);
    XISetMask(wanted, XI_TouchUpdate);
    XISetMask(wanted, XI_TouchEnd);
    XISelectEvents(display, x11_window(window), &(XIEventMask){XIAllMasterDevices, sizeof wanted, wanted}, 1);
    XSync(display, False);
    struct touchscreen *touchscreen = mem_alloc(1, sizeof *touchscreen);
    touchscreen->display = display;
    touchscreen->opcode = opcode;
    touchscreen->stop = eventfd(0, EFD_CLOEXEC);
    uv_sem_init(&touchscreen->drained, 0);
    thread_start(&touchscreen->watcher, watch, touchscreen);
    return touchscreen;
}

void touchscreen_poll(struct touchscreen *touchscreen, touch_handler *handler, void *user) {
    if (!touchscreen || !atomic_exchange(&touchscreen->has_news, false)) {
        return;
    }
    while (XPending(touchscreen->display)) {
        XEvent event;
        XNextEvent(touchscreen->display, &event);
        XGenericEventCookie *cookie = &event.xcookie;
        if (event.type == GenericEvent && cookie->extension == touchscreen->opcode &&
            XGetEventData(touchscreen->display, cookie)) {
            const XIDeviceEvent *touch = cookie->data;
            // The mouse is finger 0.
            handler(user, (touch->detail & 0x3fffffff) + 1,
                    cookie->evtype == XI_TouchBegin ? POINTER_DOWN
                    : cookie->evtype == XI_TouchEnd ? POINTER_UP
                                                    : POINTER_MOVE,
                    touch->event_x, touch->event_y);
            XFreeEventData(touchscreen->display, cookie);
        }
    }
    uv_sem_post(&touchscreen->drained);
}

void touchscreen_close(struct touchscreen *touchscreen) {
    if (!touchscreen) {
        return;
    }
    eventfd_write(touchscreen->stop, 1);
    uv_sem_post(&touchscreen->drained);
    uv_thread_join(&touchscreen->watcher);
    uv_sem_destroy(&touchscreen->drained);
    close(touchscreen->stop);
    XCloseDisplay(touchscreen->display);
    free(touchscreen);
}
