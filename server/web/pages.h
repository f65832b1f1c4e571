// What the build has embedded for browsers: the viewer, the operator's page, and the example scenes.
#pragma once

#include "server/access/access.h"
#include "server/http/http_request.h"
#include "server/http/http_response.h"

// Returns false, and does not answer, if there is no such file.
bool pages_answer_file(const char *name, const struct http_request *request, const struct access *access,
                       struct http_response *response);
// Appends a JSON object of the example scenes, by name.
void pages_write_examples(struct buffer *out);
