// The state folder: the scene as a version 1 scene file, twice, and its pictures as files beside it.
#pragma once

#include "protocol/scene/scene.h"

struct store {
    const char *folder;
    int lock;
};

// Makes the folder if need be, and keeps other servers out of it. One that cannot be written to will do.
bool store_open(struct store *store, const char *folder, struct error *error);
// Leaves `batch` empty if nothing is stored. A damaged file is set aside, and its backup used.
bool store_load(const struct store *store, struct batch *batch, struct error *error);
// When this returns, the scene will survive a power cut. After a failure, the last one still will.
bool store_save(const struct store *store, const struct scene *scene, struct error *error);
// After a save: writes the backup, and trims the spare pictures.
bool store_back_up(const struct store *store, const struct scene *scene, struct error *error);
// Removes the pictures that neither copy has.
void store_tidy(const struct store *store);
void store_close(struct store *store);
