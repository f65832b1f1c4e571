// Linked into the sanitized programs. Graphics drivers hold memory in their globals; were they unloaded
// before the leak check, it would look lost. So the check needs no list of exceptions.
#include <dlfcn.h>

int dlclose(void *handle) {
    (void)handle;
    return 0;
}
