#include "server/cluster/picture_cache.h"

#include "common/mem.h"

static int row_of(const struct picture_request *request) {
    return request->small ? PICTURE_COUNT + request->name : request->name;
}

cJSON *picture_cache_get(const struct picture_cache *cache, const struct picture_request *request,
                         uint32_t id) {
    const cJSON *part = cache->parts[row_of(request)][request->offset / PICTURE_PART_BYTES];
    bool fits = cJSON_GetNumberValue(json_member(part, "id")) == id &&
                cJSON_GetNumberValue(json_member(part, "offset")) == request->offset;
    return fits ? cJSON_Duplicate(part, true) : NULL;
}

void picture_cache_put(struct picture_cache *cache, const struct picture_request *request,
                       const cJSON *part) {
    cJSON **place = &cache->parts[row_of(request)][request->offset / PICTURE_PART_BYTES];
    if (part && request->offset % PICTURE_PART_BYTES == 0) {
        cJSON_Delete(*place);
        *place = cJSON_Duplicate(part, true);
    }
}

void picture_cache_destroy(struct picture_cache *cache) {
    for (int slot = 0; slot < COUNT_OF(cache->parts); slot++) {
        for (int i = 0; i < COUNT_OF(cache->parts[slot]); i++) {
            cJSON_Delete(cache->parts[slot][i]);
        }
    }
}
