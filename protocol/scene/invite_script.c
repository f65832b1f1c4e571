#include "protocol/scene/invite_script.h"

static bool check(const struct batch_entry *entry, struct error *error) {
    enum op op = entry->command.op;
    if (op != OP_DROP && op != OP_STROKE && op != OP_LURE && op != OP_FEED && op != OP_WAIT) {
        return error_set(error, ERROR_BAD_REQUEST,
                         "it may have drop, stroke, lure, feed and wait, but not %s", op_specs[op].name);
    }
    return entry->timing.kind != TIMING_TICK ||
           error_set(error, ERROR_BAD_REQUEST, "it repeats, so time it by \"at\", and not by \"tick\"");
}

bool invite_script_read(const struct invite *invite, struct batch *batch, struct error *error) {
    bool ok = !invite->script || batch_read(batch, invite->script->data, invite->script->size, error);
    for (int i = 0; ok && i < batch->count; i++) {
        ok = check(&batch->entries[i], error);
    }
    if (!ok) {
        return error_at(error, "\"script\"");
    }
    batch_sort(batch);
    return true;
}
