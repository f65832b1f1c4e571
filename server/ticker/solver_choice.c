#include "server/ticker/solver_choice.h"

#include <stdio.h>
#include <string.h>

#include "common/gl/gl.h"
#include "common/log.h"
#include "server/solver/cpu/cpu_solver.h"
#include "server/solver/gpu/gpu_solver.h"
#include "server/solver/workers.h"

static struct solver *start_cpu(struct bands *bands, const char *reason) {
    struct solver *solver = cpu_solver_create(bands);
    int threads = workers_threads(bands);
    log_info("solver cpu: simulating on the %s with up to %d thread%s%s", solver->info.renderer, threads,
             threads == 1 ? "" : "s", reason);
    return solver;
}

static struct solver *start_gpu(struct egl *egl, struct error *error) {
    log_info("solver gpu: simulating on %s, %s%s", (const char *)glGetString(GL_RENDERER),
             (const char *)glGetString(GL_VERSION),
             gl_is_software() ? ": a software rasteriser, as no GPU was found" : "");
    return gpu_solver_create(egl, error);
}

// Whoever looks in `renderer` for a rasteriser's name, as the sign of a missing driver, still finds it.
static struct solver *replace_rasteriser(struct egl *egl, struct bands *bands) {
    struct solver *solver = start_cpu(bands, ", as no GPU was found");
    size_t size = strlen(solver->info.renderer);
    snprintf(solver->info.renderer + size, RENDERER_SIZE - size, ", in place of %s",
             (const char *)glGetString(GL_RENDERER));
    egl_destroy(egl);
    return solver;
}

struct solver *solver_choose(struct solver_wish wish, struct bands *bands, struct error *error) {
    if (wish.kind == SOLVER_CPU) {
        return start_cpu(bands, "");
    }
    bool cpu_will_do = wish.kind == SOLVER_AUTO && !wish.require_gpu;
    struct egl *egl = egl_create(GPU_SOLVER_NEEDS, cpu_will_do ? &(struct error){0} : error);
    if (!egl) {
        return cpu_will_do ? start_cpu(bands, ", as EGL is missing or has no driver for a GPU") : NULL;
    }
    if (wish.require_gpu && gl_is_software()) {
        error_format(error, ERROR_UNAVAILABLE,
                     "no GPU was found, only %s, which --require-gpu rules out: check that its driver is "
                     "loaded, and that this user may open /dev/dri/renderD* or /dev/nvidia*",
                     (const char *)glGetString(GL_RENDERER));
        egl_destroy(egl);
        return NULL;
    }
    return cpu_will_do && gl_is_software() ? replace_rasteriser(egl, bands) : start_gpu(egl, error);
}
