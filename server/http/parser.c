#include "server/http/parser.h"

#ifdef HAVE_LLHTTP

void parser_init(struct parser *parser, const parser_callbacks *callbacks, void *user) {
    *parser = (struct parser){.callbacks = callbacks};
    llhttp_init(&parser->state, HTTP_REQUEST, callbacks);
    parser->state.data = user;
}

const char *parser_run(struct parser *parser, struct reader *in) {
    reader_bytes(in, parser->is_after_head ? 1 : 0); // which llhttp has seen
    parser->is_after_head = false;
    const char *text = (const char *)in->data;
    llhttp_errno_t fault = llhttp_execute(&parser->state, text, in->left);
    if (fault == HPE_PAUSED) {
        reader_bytes(in, llhttp_get_error_pos(&parser->state) - text - (parser->is_after_head ? 1 : 0));
        llhttp_resume(&parser->state);
        return NULL;
    }
    reader_bytes(in, in->left);
    return fault == HPE_OK ? NULL : llhttp_get_error_reason(&parser->state);
}

int parser_pause(parser_state *state) {
    (void)state;
    return HPE_PAUSED;
}

bool parser_keeps_alive(const parser_state *state) {
    return llhttp_should_keep_alive(state);
}

bool parser_has_length(const parser_state *state) {
    return state->flags & F_CONTENT_LENGTH;
}

#else

void parser_init(struct parser *parser, const parser_callbacks *callbacks, void *user) {
    *parser = (struct parser){.callbacks = callbacks};
    http_parser_init(&parser->state, HTTP_REQUEST);
    parser->state.data = user;
}

const char *parser_run(struct parser *parser, struct reader *in) {
    reader_bytes(in,
                 http_parser_execute(&parser->state, parser->callbacks, (const char *)in->data, in->left));
    enum http_errno fault = HTTP_PARSER_ERRNO(&parser->state);
    if (fault != HPE_OK && fault != HPE_PAUSED) {
        return http_errno_description(fault);
    }
    http_parser_pause(&parser->state, 0);
    return NULL;
}

int parser_pause(parser_state *state) {
    http_parser_pause(state, 1);
    return 0;
}

bool parser_keeps_alive(const parser_state *state) {
    return http_should_keep_alive(state);
}

bool parser_has_length(const parser_state *state) {
    return state->flags & F_CONTENTLENGTH;
}

#endif
