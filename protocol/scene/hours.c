#include "protocol/scene/hours.h"

#include "protocol/hours/notation.h"

static bool check_notation(const struct blob *text, enum notation_kind kind, const char *key,
                           struct error *error) {
    struct timetable table;
    return notation_read(&table, kind, text ? text->data : "", text ? text->size : 0, error) ||
           error_at(error, "\"%s\"", key);
}

bool hours_check(const struct hours *hours, struct error *error) {
    if (hours->sunrise >= hours->sunset) {
        return error_set(error, ERROR_OUT_OF_RANGE, "\"sunrise\" must come before \"sunset\"");
    }
    return !hours->open || check_notation(hours->open, NOTATION_SPANS, "open", error);
}

static bool check_script(const struct script *script, struct error *error) {
    if (script->error.code) {
        *error = script->error;
        return false;
    }
    for (const struct batch_entry *entry = script->batch.entries;
         entry < script->batch.entries + script->batch.count; entry++) {
        enum op op = entry->command.op;
        if (op_needs_reply(op) || op == OP_PAUSE) {
            return error_set(error, ERROR_BAD_REQUEST, "it cannot have %s", op_specs[op].name);
        }
        if (entry->timing.kind == TIMING_TICK) {
            return error_set(error, ERROR_BAD_REQUEST, "time it by \"at\", and not by \"tick\"");
        }
    }
    return true;
}

bool hours_check_show(const struct show *show, struct error *error) {
    if (show->garden == SHOW_NO_GARDEN && !show->script) {
        return error_set(error, ERROR_MISSING_KEY, "give a \"garden\" or a \"script\"");
    }
    return check_notation(show->when, NOTATION_MOMENTS, "when", error) &&
           (!show->script || check_script(script_of(show->script), error) || error_at(error, "\"script\""));
}
