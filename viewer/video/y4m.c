#include "viewer/video/y4m.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/log.h"

#define STOPPING_SECONDS 1.0
enum {
    LOOK_MILLISECONDS = 100, // between looks at whether to stop
    PIPE_BYTES = 1 << 20,    // the most that Linux gives by default
};

static bool fail(struct y4m *y4m, struct error *error) {
    y4m->has_no_reader = errno == EPIPE || errno == ECONNRESET;
    return error_set(error, ERROR_UNAVAILABLE, "cannot write the video to %s: %s", y4m->name,
                     y4m->has_no_reader ? "its reader has gone" : strerror(errno));
}

static bool give_up(struct y4m *y4m, struct error *error) {
    y4m->has_no_reader = true;
    return error_set(error, ERROR_UNAVAILABLE, "nothing was reading the video from %s", y4m->name);
}

static bool write_all(struct y4m *y4m, const void *data, size_t size, struct error *error) {
    double deadline = INFINITY;
    for (size_t done = 0; done < size;) {
        ssize_t written = write(y4m->descriptor, (const char *)data + done, size - done);
        if (written >= 0) {
            done += written;
            continue;
        }
        if (errno != EAGAIN && errno != EINTR) {
            return fail(y4m, error);
        }
        if (*y4m->spec.stopping) {
            deadline = fmin(deadline, clock_now() + STOPPING_SECONDS);
        }
        if (clock_now() > deadline) {
            return give_up(y4m, error);
        }
        poll(&(struct pollfd){y4m->descriptor, POLLOUT, 0}, 1, LOOK_MILLISECONDS);
    }
    return true;
}

static bool is_named_pipe(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISFIFO(status.st_mode);
}

static bool open_path(struct y4m *y4m, struct error *error) {
    for (bool has_said = false; !*y4m->spec.stopping; has_said = true) {
        y4m->descriptor = open(y4m->name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NONBLOCK, 0666);
        if (y4m->descriptor >= 0) {
            return true;
        }
        if (errno != ENXIO || !is_named_pipe(y4m->name)) {
            return fail(y4m, error);
        }
        if (!has_said) {
            log_info("waiting for a program to read %s", y4m->name);
        }
        poll(NULL, 0, LOOK_MILLISECONDS);
    }
    return give_up(y4m, error);
}

// Television's rates are whole ones slowed by a thousandth, and people round them.
static void find_ratio(double fps, long *frames, long *seconds) {
    double whole = round(fps);
    *seconds = 1000;
    *frames = lround(1000 * fps);
    if (fps == whole) {
        *seconds = 1;
        *frames = lround(whole);
    } else if (fabs(fps - whole / 1.001) < 0.005) {
        *seconds = 1001;
        *frames = lround(1000 * whole);
    }
}

bool y4m_open(struct y4m *y4m, const struct y4m_spec *spec, struct error *error) {
    bool is_standard = strcmp(spec->path, "-") == 0;
    *y4m = (struct y4m){*spec, is_standard ? "standard output" : spec->path, .descriptor = -1};
    if (is_standard) {
        y4m->descriptor = STDOUT_FILENO;
    } else if (!open_path(y4m, error)) {
        return false;
    }
    y4m->old_flags = fcntl(y4m->descriptor, F_GETFL);
    fcntl(y4m->descriptor, F_SETFL, y4m->old_flags | O_NONBLOCK);
    fcntl(y4m->descriptor, F_SETPIPE_SZ, PIPE_BYTES); // which only a pipe takes
    long frames;
    long seconds;
    find_ratio(spec->fps, &frames, &seconds);
    y4m->fps = (double)frames / (double)seconds;
    char header[128];
    int size =
        snprintf(header, sizeof header, "YUV4MPEG2 W%d H%d F%ld:%ld Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n",
                 spec->width, spec->height, frames, seconds);
    return write_all(y4m, header, size, error);
}

double y4m_frames_in(const struct y4m *y4m, double seconds) {
    return fmax(round(seconds * y4m->fps), 1);
}

bool y4m_write(struct y4m *y4m, const struct buffer *planes, struct error *error) {
    static const char mark[] = "FRAME\n";
    return write_all(y4m, mark, strlen(mark), error) && write_all(y4m, planes->data, planes->size, error);
}

void y4m_close(struct y4m *y4m) {
    if (y4m->descriptor >= 0) {
        fcntl(y4m->descriptor, F_SETFL, y4m->old_flags);
        close(y4m->descriptor);
    }
}
