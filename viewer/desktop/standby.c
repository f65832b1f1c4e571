#include "viewer/desktop/standby.h"

#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/log.h"
#include "viewer/desktop/x11.h"

#include <X11/extensions/dpms.h> // which needs Xlib's types

#define FORCING_SECONDS 30.0 // since any touch or key wakes the monitors
#define RETRY_SECONDS 60.0   // for a program that fails, and the longest that it may take

// NULL if it cannot switch its monitors.
static Display *find_display(const struct standby *standby) {
    Display *display = standby->uses_dpms ? x11_display() : NULL;
    int unused;
    return display && DPMSQueryExtension(display, &unused, &unused) && DPMSCapable(display) ? display : NULL;
}

static void force_off(struct standby *standby, bool is_first) {
    Display *display = find_display(standby);
    if (!display) {
        if (is_first && standby->uses_dpms && !standby->program) {
            log_info("this desktop cannot put its monitors on standby, so they only show black: see "
                     "--power-switch");
        }
        return;
    }
    if (is_first) {
        CARD16 level;
        BOOL is_enabled;
        DPMSInfo(display, &level, &is_enabled);
        standby->had_dpms = is_enabled;
    }
    DPMSEnable(display);
    DPMSForceLevel(display, DPMSModeOff);
    XFlush(display);
}

static void wake(const struct standby *standby) {
    Display *display = find_display(standby);
    if (display) {
        DPMSEnable(display);
        DPMSForceLevel(display, DPMSModeOn);
        XResetScreenSaver(display);
        if (!standby->had_dpms) {
            DPMSDisable(display);
        }
        XSync(display, False);
    }
}

static void start_program(struct standby *standby, double now) {
    char *const arguments[] = {(char *)standby->program, standby->is_off ? "off" : "on", NULL};
    int failure = posix_spawnp(&standby->child, standby->program, NULL, NULL, arguments, environ);
    standby->child_start = now;
    standby->must_run = failure != 0;
    if (failure) {
        standby->child = 0;
        log_error("cannot run --power-switch %s: %s", standby->program, strerror(failure));
    }
}

static void follow_program(struct standby *standby, double now) {
    bool is_late = now > standby->child_start + RETRY_SECONDS;
    int status = 0;
    if (!standby->child) {
        if (standby->must_run && is_late) {
            start_program(standby, now);
        }
    } else if (waitpid(standby->child, &status, WNOHANG) != 0) {
        standby->child = 0;
        if (status) {
            log_error("--power-switch %s failed: trying again within a minute", standby->program);
        } else {
            standby->child_start = -RETRY_SECONDS; // so that the next need not wait
        }
        standby->must_run |= status != 0;
    } else if (is_late) {
        kill(standby->child, SIGKILL);
    }
}

void standby_update(struct standby *standby, bool is_off, double now) {
    const bool changes = is_off != standby->is_off;
    if (changes) {
        log_info("%s", is_off ? "the pond is closed: going on standby" : "waking from standby");
    }
    if (is_off && (changes || now >= standby->next_forcing)) {
        standby->next_forcing = now + FORCING_SECONDS;
        force_off(standby, changes);
    } else if (changes) {
        wake(standby);
    }
    standby->is_off = is_off;
    standby->must_run |= changes || !standby->is_known;
    if (!standby->child && (changes || !standby->is_known)) {
        standby->child_start = -RETRY_SECONDS;
    }
    standby->is_known = true;
    if (standby->program) {
        follow_program(standby, now);
    }
}

void standby_destroy(struct standby *standby) {
    if (standby->is_off) {
        wake(standby);
    }
}
