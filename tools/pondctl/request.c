#include "tools/pondctl/request.h"

#include <stdio.h>

#include "protocol/formats/text.h"
#include "tools/pondctl/session.h"

struct request {
    struct session session;
    struct buffer text;
};

static void on_open(struct session *session) {
    struct request *request = (struct request *)session;
    client_send(session->client, buffer_text(&request->text), request->text.size);
}

static void on_reply(struct session *session, const cJSON *reply) {
    client_check_reply(reply, &session->error);
    session_print(session, reply);
    if (!session->on_event || session->error.code) {
        session_end(session);
    }
}

bool request_run(const struct url *url, const void *message, size_t size, bool follow, struct error *error) {
    struct request request = {.session = {.on_open = on_open, .on_reply = on_reply}};
    if (follow) {
        request.session.on_event = session_print;
        request.session.on_interrupt = session_end;
    }
    // A WebSocket's text must be UTF-8, whatever the file was.
    bool ok = text_decode(message, size, &request.text, &request.session.error) &&
              session_run(&request.session, url);
    *error = request.session.error;
    buffer_destroy(&request.text);
    return ok;
}
