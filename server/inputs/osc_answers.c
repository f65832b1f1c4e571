#include "server/inputs/osc_answers.h"

#include <stdio.h>
#include <string.h>

#include "protocol/osc/osc_pattern.h"
#include "protocol/osc/osc_write.h"

enum {
    LONGEST_TEXT = 256 // bytes: pictures are left out
};

struct answers {
    osc_answer_handler *handler;
    void *user;
    struct osc_writer writer;
};

static void finish(struct answers *answers, const char *prefix, const char *name) {
    struct buffer address = {0};
    struct buffer message = {0};
    buffer_printf(&address, "%s%s", prefix, name);
    osc_write_end(&answers->writer, buffer_text(&address), &message);
    answers->handler(answers->user, &message);
    buffer_destroy(&message);
    buffer_destroy(&address);
}

static bool is_plain(const cJSON *value) {
    if (cJSON_IsArray(value)) {
        return value->child && !cJSON_IsObject(value->child);
    }
    return !cJSON_IsObject(value) && !cJSON_IsNull(value) &&
           (!cJSON_IsString(value) || strlen(value->valuestring) <= LONGEST_TEXT);
}

static const char *text_of(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}

// As keys and values.
static void write_object(struct answers *answers, const char *op, const cJSON *object) {
    for (const cJSON *member = object->child; member; member = member->next) {
        if (is_plain(member)) {
            osc_write_text(&answers->writer, member->string);
            osc_write_json(&answers->writer, member);
        }
    }
    finish(answers, "/pond/", op);
}

// Each value goes to the address that would set it.
static void write_scene(struct answers *answers, const cJSON *commands, const char *wanted) {
    for (const cJSON *command = commands ? commands->child : NULL; command; command = command->next) {
        const char *name = text_of(command, "name");
        for (const cJSON *member = command->child; member; member = member->next) {
            char address[4 * NAME_MAX_BYTES];
            char unnamed[4 * NAME_MAX_BYTES];
            snprintf(address, sizeof address, "/pond/%s/%s%s%s", text_of(command, "op"), name,
                     *name ? "/" : "", member->string);
            snprintf(unnamed, sizeof unnamed, "/pond/%s/%s", text_of(command, "op"), member->string);
            bool is_key = strcmp(member->string, "op") != 0 && strcmp(member->string, "name") != 0;
            if (is_key && is_plain(member) &&
                (!wanted || osc_pattern_matches(wanted, address) || osc_pattern_matches(wanted, unnamed))) {
                osc_write_json(&answers->writer, member);
                finish(answers, address, "");
            }
        }
    }
}

static void write_list(struct answers *answers, const char *op, const cJSON *list) {
    for (const cJSON *each = list ? list->child : NULL; each; each = each->next) {
        write_object(answers, op, each);
    }
}

static void answer(struct answers *answers, const struct batch_entry *question, const cJSON *reply) {
    enum op op = question->command.op;
    if (op == OP_STATUS || op == OP_PING) {
        write_object(answers, op_specs[op].name, reply);
    } else if (op == OP_STATE) {
        write_scene(answers, json_member(json_member(reply, "scene"), "commands"),
                    cJSON_GetStringValue(json_member(question->source, "req")));
    } else if (op == OP_BODIES || op == OP_VIEWERS || op == OP_INPUTS) {
        write_list(answers, op_specs[op].name, json_member(reply, op == OP_INPUTS ? "inputs" : "list"));
    }
}

void osc_answers_write(const struct job *job, osc_answer_handler *handler, void *user) {
    enum {
        MOST_QUESTIONS = 64 // of one packet
    };
    struct answers answers = {.handler = handler, .user = user};
    cJSON *reply = cJSON_ParseWithLength((const char *)job->result.data, job->result.size);
    if (json_member(reply, "heights")) {
        osc_write_json(&answers.writer, json_member(reply, "heights"));
        finish(&answers, "/pond/", "probe");
    }
    for (int i = 0, asked = 0; reply && i < job->batch.count && asked < MOST_QUESTIONS; i++) {
        const struct batch_entry *entry = &job->batch.entries[i];
        asked += (op_specs[entry->command.op].traits & OP_READ_ONLY) != 0;
        answer(&answers, entry, reply);
    }
    cJSON_Delete(reply);
}

static void write_members(struct answers *answers, const cJSON *object, const char *const *keys) {
    for (; *keys; keys++) {
        const cJSON *member = json_member(object, *keys);
        if (strcmp(*keys, "id") == 0 || strcmp(*keys, "index") == 0) {
            osc_write_int(&answers->writer, member ? member->valueint : 0);
        } else {
            osc_write_json(&answers->writer, member);
        }
    }
}

void osc_answers_write_event(const struct job *job, osc_answer_handler *handler, void *user) {
    struct answers answers = {.handler = handler, .user = user};
    cJSON *event = cJSON_ParseWithLength((const char *)job->result.data, job->result.size);
    const cJSON *touches = json_member(event, "touches");
    const cJSON *deeds = json_member(event, "life");
    for (const cJSON *touch = touches ? touches->child : NULL; touch; touch = touch->next) {
        write_members(&answers, touch, (const char *const[]){"id", "phase", "x", "y", "radius", NULL});
        finish(&answers, "/pond/event/", "touch");
    }
    for (const cJSON *deed = deeds ? deeds->child : NULL; deed; deed = deed->next) {
        write_members(&answers, deed, (const char *const[]){"name", "index", "x", "y", NULL});
        finish(&answers, "/pond/event/", text_of(deed, "what"));
    }
    if (json_member(event, "heights")) {
        osc_write_json(&answers.writer, json_member(event, "heights"));
        finish(&answers, "/pond/event/", "probe");
    }
    cJSON_Delete(event);
}
