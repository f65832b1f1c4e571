#include "protocol/commands/command_help.h"

#include "protocol/commands/field_json.h"

static void write_default(const struct op_spec *spec, const struct field *field, const void *defaults,
                          struct buffer *out) {
    cJSON *object = cJSON_CreateObject();
    fields_write(spec->fields, (field_set)1 << (field - spec->fields), defaults, object);
    if (field->required) {
        buffer_printf(out, "required");
    } else if (object->child) {
        json_flush(cJSON_DetachItemViaPointer(object, object->child), out);
    }
    cJSON_Delete(object);
}

void command_help_write(struct buffer *out) {
    for (int op = 0; op < OP_COUNT; op++) {
        const struct op_spec *spec = &op_specs[op];
        struct command defaults = command_make(op);
        buffer_printf(out, "\n### %s\n\n%s.%s Role: %s.\n", spec->name, spec->help,
                      spec->traits & OP_PARTIAL ? " What is left out stays as it is." : "",
                      role_names[spec->role]);
        if (spec->fields->name) {
            buffer_printf(out, "\n| Key | Allowed | Default | Meaning |\n| --- | --- | --- | --- |\n");
        }
        for (const struct field *field = spec->fields; field->name; field++) {
            buffer_printf(out, "| `%s` | ", field->name);
            field_describe(field, out);
            buffer_printf(out, " | ");
            write_default(spec, field, &defaults.as, out);
            buffer_printf(out, " | %s |\n", field->help);
        }
    }
}

void command_help_write_keys(enum op op, struct buffer *out) {
    const struct op_spec *spec = &op_specs[op];
    struct command defaults = command_make(op);
    if (spec->traits & OP_PARTIAL) {
        buffer_printf(out, "What is left out stays as it is.\n");
    } else if (spec->traits & OP_ITEM) {
        buffer_printf(out, "With merge=true, it changes only the keys given.\n");
    }
    for (const struct field *field = spec->fields; field->name; field++) {
        struct buffer usual = {0};
        write_default(spec, field, &defaults.as, &usual);
        buffer_printf(out, "\n  %s: %s\n      ", field->name, field->help);
        field_describe(field, out);
        if (usual.size) {
            buffer_printf(out, "; %s%s", field->required ? "" : "by default ", buffer_text(&usual));
        }
        buffer_destroy(&usual);
    }
    buffer_printf(out, "\n");
}
