// The library that takes HTTP apart: llhttp, or where the system lacks that, http-parser, which is no longer
// kept. They have the same callbacks. Their headers clash with libwebsockets', so keep the two apart.
#pragma once

#include <stdbool.h>

#include "common/reader.h"

#ifdef HAVE_LLHTTP
#include <llhttp.h>
typedef llhttp_t parser_state;
typedef llhttp_settings_t parser_callbacks;
#else
#include <http_parser.h>
typedef http_parser parser_state;
typedef http_parser_settings parser_callbacks;
#endif

struct parser {
    parser_state state;
    const parser_callbacks *callbacks;
    bool is_after_head; // the callback that pauses there sets this
};

// The state's `data` is `user`.
void parser_init(struct parser *parser, const parser_callbacks *callbacks, void *user);
// Consumes `in`, which must not be empty, up to a pause. After a head it leaves a byte, so that it is called
// again. Returns what is wrong with the request, or NULL.
const char *parser_run(struct parser *parser, struct reader *in);
// For a callback to return.
int parser_pause(parser_state *state);
bool parser_keeps_alive(const parser_state *state);
bool parser_has_length(const parser_state *state);
