// pond-viewer. Whichever way it runs, a session does the work:
//
//   link -> view (play-out, decode, draw) -> window -> input -> view -> link
//                                         -> offscreen -> a screenshot, live video, or a film
#include <malloc.h>
#include <signal.h>

#include "common/log.h"
#include "viewer/native/film.h"
#include "viewer/native/live_video.h"
#include "viewer/native/screenshot.h"
#include "viewer/native/windows.h"

static atomic_bool stopping;

static void on_signal(int number) {
    (void)number;
    stopping = true;
}

static bool run(const struct config *config, struct error *error) {
    if (config->screenshot) {
        return screenshot_take(config, &stopping, error);
    }
    if (config->script) {
        return film_render(config, &stopping, error);
    }
    if (config->video) {
        return live_video_run(config, &stopping, error);
    }
    return windows_show(config, &stopping, error);
}

int main(int argc, char **argv) {
    struct config config = config_read(argc, argv);
#ifdef __GLIBC__
    // A driver may allocate tens of megabytes for each frame. Handing them back each time costs more than
    // keeping them.
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    signal(SIGPIPE, SIG_IGN);
    struct error error;
    bool ok = run(&config, &error);
    if (!ok) {
        log_error("%s", error.message);
    }
    return !ok;
}
