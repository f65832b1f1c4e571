// Preloaded into Xorg. Its dummy driver does not say that it can put monitors on standby, and then Xorg
// leaves DPMS out. This says so for it, as real drivers do, at the moment when Xorg copies the name of one of
// its first extensions.
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static void offer_dpms(void) {
    void ***screens = dlsym(RTLD_DEFAULT, "xf86Screens");
    void *(*to_screen)(void *) = (void *(*)(void *))dlsym(RTLD_DEFAULT, "xf86ScrnToScreen");
    int (*init)(void *, void *, int) = (int (*)(void *, void *, int))dlsym(RTLD_DEFAULT, "xf86DPMSInit");
    if (screens && to_screen && init) {
        init(to_screen(**screens), dlsym(RTLD_DEFAULT, "xf86DPMSSet"), 0);
    }
}

char *strdup(const char *text) { // NOLINT(readability-inconsistent-declaration-parameter-name)
    if (strcmp(text, "SHAPE") == 0) {
        offer_dpms();
    }
    char *copy = malloc(strlen(text) + 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}
