// The parts of the look's pictures that have passed through an edge, so that the origin sends each once.
#pragma once

#include "protocol/pictures/picture.h"
#include "server/jobs/job.h"

// Zero-initialise.
struct picture_cache {
    cJSON *parts[2 * PICTURE_COUNT][PICTURE_MAX_BYTES / PICTURE_PART_BYTES + 1]; // each full, and small
};

// A copy of the reply's `picture`, or NULL if it has none for that `id`.
cJSON *picture_cache_get(const struct picture_cache *cache, const struct picture_request *request,
                         uint32_t id);
void picture_cache_put(struct picture_cache *cache, const struct picture_request *request, const cJSON *part);
void picture_cache_destroy(struct picture_cache *cache);
