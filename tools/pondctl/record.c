#include "tools/pondctl/record.h"

#include <math.h>

#include "protocol/commands/command.h"
#include "tools/pondctl/session.h"

struct record {
    struct session session;
    double start; // tick
    bool ready, stopping;
};

static void write_line(struct record *record, const cJSON *stamped, const cJSON *command) {
    double ticks = cJSON_GetNumberValue(json_member(stamped, "tick")) - record->start;
    cJSON *line = cJSON_CreateObject();
    cJSON_AddItemToObject(line, "at", json_number(round(ticks / TICK_RATE * 1e4) / 1e4));
    for (const cJSON *member = command->child; member; member = member->next) {
        cJSON_AddItemToObject(line, member->string, cJSON_Duplicate(member, true));
    }
    session_print(&record->session, line);
    cJSON_Delete(line);
}

static void on_open(struct session *session) {
    session_send(session, "{\"op\":\"subscribe\",\"frames\":false,\"commands\":true}");
}

static void on_reply(struct session *session, const cJSON *reply) {
    struct record *record = (struct record *)session;
    if (!client_check_reply(reply, &session->error)) {
        session_end(session);
    } else if (!record->ready) {
        record->start = cJSON_GetNumberValue(json_member(reply, "tick"));
        record->ready = true;
        fputs("ready\n", stderr);
    } else {
        cJSON *wait = cJSON_Parse("{\"op\":\"wait\"}");
        write_line(record, reply, wait);
        cJSON_Delete(wait);
        session_end(session);
    }
}

static void on_event(struct session *session, const cJSON *event) {
    const cJSON *commands = json_member(event, "commands");
    for (const cJSON *command = commands ? commands->child : NULL; command; command = command->next) {
        write_line((struct record *)session, event, command);
    }
}

// The reply comes after the last events, and tells how long the recording was.
static void on_interrupt(struct session *session) {
    struct record *record = (struct record *)session;
    if (record->stopping || !record->ready) {
        session_end(session);
    }
    record->stopping = true;
    session_send(session, "{\"op\":\"subscribe\",\"frames\":false,\"commands\":false}");
}

bool record_run(const struct url *url, struct error *error) {
    struct record record = {
        .session = {
            .on_open = on_open, .on_reply = on_reply, .on_event = on_event, .on_interrupt = on_interrupt}};
    bool ok = session_run(&record.session, url);
    *error = record.session.error;
    return ok;
}
