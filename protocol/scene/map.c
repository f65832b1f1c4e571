#include "protocol/scene/map.h"

#include <stdlib.h>

#include "common/maths.h"
#include "common/mem.h"
#include "protocol/osc/osc_address.h"
#include "protocol/osc/osc_commands.h"
#include "protocol/osc/osc_pattern.h"

enum {
    MAX_ARGUMENTS = 16, // of a mapped message
    MAX_MAPPED = 256,   // in one packet
};

struct mapped {
    struct osc_message messages[MAX_MAPPED];
    struct osc_argument arguments[MAX_MAPPED][MAX_ARGUMENTS];
    int count;
};

static bool check_script(const struct script *script, struct error *error) {
    bool ok = !script->error.code;
    if (!ok) {
        *error = script->error;
    }
    for (int i = 0; ok && i < script->batch.count; i++) {
        enum op op = script->batch.entries[i].command.op;
        ok = !op_is_question(op) ||
             error_set(error, ERROR_BAD_REQUEST, "it cannot have %s", op_specs[op].name);
    }
    return ok || error_at(error, "\"script\"");
}

bool map_check(const struct command *command, struct error *error) {
    const struct map *map = &command->as.map;
    if (*map->address != '/' || osc_address_is_ours(map->address)) {
        return error_set(error, ERROR_OUT_OF_RANGE, "\"address\" must start with /, and not with /pond/");
    }
    if (!*map->to == !map->script) {
        return error_set(error, ERROR_MISSING_KEY, "give either \"to\" or a \"script\"");
    }
    if (map->in[0] == map->in[1]) {
        return error_set(error, ERROR_OUT_OF_RANGE, "the two ends of \"in\" must differ");
    }
    return map->script ? check_script(script_of(map->script), error)
                       : osc_address_check(map->to, error) || error_at(error, "\"to\"");
}

static struct osc_argument scale(const struct command *command, const struct osc_message *message,
                                 int index) {
    const struct map *map = &command->as.map;
    double number = osc_number(message, index);
    if (isnan(number) || message->arguments[index].type == 'r') {
        return message->arguments[index];
    }
    if (command_has(command, "in") || command_has(command, "out")) {
        double share = clamp((number - map->in[0]) / (map->in[1] - map->in[0]), 0, 1);
        number = (1 - share) * map->out[0] + share * map->out[1];
    }
    const struct field *field = osc_address_field(map->to);
    bool is_whole =
        field && (field->type == FIELD_INTEGER || field->type == FIELD_CHOICE || field->type == FIELD_BOOL);
    return (struct osc_argument){.type = 'd', .number = is_whole ? round(number) : number};
}

static void redirect(const struct command *command, const struct osc_message *message,
                     struct mapped *mapped) {
    const struct map *map = &command->as.map;
    struct osc_argument *arguments = mapped->arguments[mapped->count];
    int first = max_int(map->argument - 1, 0);
    int count = min_int(max_int(message->count - first, 0), map->argument ? 1 : MAX_ARGUMENTS);
    for (int i = 0; i < count; i++) {
        arguments[i] = scale(command, message, map->swap && count > 1 && i < 2 ? 1 - i : first + i);
    }
    mapped->messages[mapped->count++] = (struct osc_message){map->to, arguments, count};
}

// Copies the commands of `part` to the end of `batch`, if they fit and its role allows them.
static bool add_all(struct batch *batch, const struct batch *part, struct error *error) {
    if (batch->count + part->count > OSC_MAX_COMMANDS) {
        return error_set(error, ERROR_TOO_LARGE, "its maps make over %d commands", OSC_MAX_COMMANDS);
    }
    for (int i = 0; i < part->count; i++) {
        if (!command_check_role(&part->entries[i].command, batch->role, error)) {
            return false;
        }
        batch_add_copy(batch, &part->entries[i]);
    }
    return true;
}

static bool follow(const struct command *command, const struct osc_message *message, struct mapped *mapped,
                   struct batch *batch, struct error *error) {
    const struct map *map = &command->as.map;
    if (map->script) {
        bool is_release = osc_number(message, max_int(map->argument - 1, 0)) == map->in[0];
        return is_release || add_all(batch, &script_of(map->script)->batch, error);
    }
    if (mapped->count == MAX_MAPPED) {
        return error_set(error, ERROR_TOO_LARGE, "over %d of its messages are mapped", MAX_MAPPED);
    }
    redirect(command, message, mapped);
    return true;
}

bool map_apply(const struct scene *scene, const struct osc_foreign *foreign, struct batch *batch,
               struct error *warning, struct error *error) {
    struct mapped *mapped = mem_alloc(1, sizeof *mapped);
    bool ok = true;
    for (int i = 0; ok && i < foreign->count; i++) {
        const struct osc_message *message = &foreign->messages[i];
        bool has_map = false;
        const struct command *command;
        for (int cursor = 0; ok && (command = scene_next(scene, OP_MAP, &cursor));) {
            if (osc_pattern_matches(message->address, command->as.map.address)) {
                has_map = true;
                ok = follow(command, message, mapped, batch, error);
            }
        }
        if (!has_map && !osc_address_is_hold(message->address)) {
            error_format(warning, ERROR_NOT_FOUND, "%.80s does not start with /pond/, and has no map",
                         message->address);
        }
    }
    struct batch part = {.role = batch->role};
    ok = ok && osc_commands_read(mapped->messages, mapped->count, &part, error) &&
         add_all(batch, &part, error);
    batch_destroy(&part);
    batch_sort(batch);
    free(mapped);
    return ok;
}
