#include "protocol/formats/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/maths.h"
#include "protocol/formats/text.h"

static const char spaces[] = " \t\r\n";
static const char digits[] = "0123456789";

static bool fail(const struct json_document *document, const char *at, const char *cause,
                 struct error *error) {
    const char *text = (const char *)document->text.data;
    error_format(error, ERROR_BAD_JSON, "malformed JSON: %s", cause);
    text_place_error(text, at - text, document->first_line, error);
    return false;
}

// Returns the closing quote, or where the string goes wrong.
static const char *string_end(const char *at) {
    for (at++; *at != '"' && (unsigned char)*at >= ' '; at++) {
        if (*at == '\\') {
            bool unicode = at[1] == 'u' && strspn(at + 2, "0123456789abcdefABCDEF") >= 4 &&
                           strncmp(at + 2, "0000", 4) != 0;
            if (!unicode && !(at[1] && strchr("\"\\/bfnrt", at[1]))) {
                break;
            }
            at++;
        }
    }
    return at;
}

static size_t word_size(const char *at) {
    return 1 + strcspn(at + 1, " \t\r\n,:[]{}\"/");
}

static bool is_literal(const char *at, size_t size) {
    const char *end = at + size;
    if ((size == 4 && (strncmp(at, "true", 4) == 0 || strncmp(at, "null", 4) == 0)) ||
        (size == 5 && strncmp(at, "false", 5) == 0)) {
        return true;
    }
    at += *at == '-';
    size_t count = *at == '0' ? 1 : strspn(at, digits);
    at += count;
    if (count && *at == '.') {
        count = strspn(at + 1, digits);
        at += 1 + count;
    }
    if (count && (*at == 'e' || *at == 'E')) {
        at += 1 + (at[1] == '+' || at[1] == '-');
        count = strspn(at, digits);
        at += count;
    }
    return count && at == end;
}

static bool refuse_word(const struct json_document *document, const char *at, const char *key,
                        struct error *error) {
    char cause[300];
    int size = min_int((int)word_size(at), 24);
    if (key) {
        snprintf(cause, sizeof cause,
                 "%.*s has the value %.*s, but JSON allows only a finite number such as "
                 "0.5, text in double quotes, true or false",
                 min_int((int)(string_end(key) - key) + 1, 40), key, size, at);
    } else {
        snprintf(cause, sizeof cause, "unexpected %.*s (names and text need straight double quotes)", size,
                 at);
    }
    return fail(document, at, cause, error);
}

// Blanks a comment at `at`, keeping its line breaks and width, and returns whether there was one.
static bool blank_comment(char *at) {
    const char *end = NULL;
    if (at[0] == '/' && at[1] == '/') {
        end = at + strcspn(at, "\r\n");
    } else if (at[0] == '/' && at[1] == '*' && (end = strstr(at + 2, "*/"))) {
        end += 2;
    }
    for (; end && at < end; at++) {
        *at = *at == '\n' || *at == '\r' ? *at : ' ';
    }
    return end != NULL;
}

// Checks each token, and blanks comments and trailing commas. The grammar is left to cJSON.
static bool tidy(struct json_document *document, struct error *error) {
    int depth = 0;
    const char *key = NULL;
    char *previous = NULL;
    bool trailing = false; // `previous` is a comma after a value
    for (char *at = buffer_text(&document->text); *(at += strspn(at, spaces));) {
        if (blank_comment(at)) {
            continue;
        }
        size_t size = 1;
        if (*at == '"') {
            const char *end = string_end(at);
            if (*end != '"') {
                return fail(document, end,
                            *end == '\\' ? "this escape is not allowed (write a backslash as \\\\)"
                                         : "the text lacks its closing quote, or holds a control character",
                            error);
            }
            size = end + 1 - at;
            key = at;
        } else if (strchr("[{", *at) && ++depth > JSON_MAX_DEPTH) {
            return fail(document, at, "nested deeper than the limit of 16 levels", error);
        } else if (strchr("]}", *at)) {
            depth--;
            if (trailing) {
                *previous = ' ';
            }
        } else if (!strchr("[{,:", *at) && !is_literal(at, size = word_size(at))) {
            return refuse_word(document, at, previous && *previous == ':' ? key : NULL, error);
        }
        trailing = *at == ',' && previous && !strchr("[{,:", *previous);
        previous = at;
        if (trailing && depth == 0) { // as after each line of an array that lost its brackets
            *at = ' ';
            trailing = false;
        }
        at += size;
    }
    return depth <= 0 || fail(document, previous, "the text ends before its closing bracket", error);
}

bool json_read(struct json_document *document, const void *data, size_t size, struct error *error) {
    document->first_line = max_int(document->first_line, 1);
    document->values = cJSON_CreateArray();
    if (!text_decode(data, size, &document->text, error) || !tidy(document, error)) {
        return false;
    }
    const char *at = buffer_text(&document->text);
    const char *end = at + document->text.size;
    while (*(at += strspn(at, spaces))) {
        cJSON *value = cJSON_ParseWithLengthOpts(at, end - at, &at, false);
        if (!value) {
            return fail(document, at, "a comma, colon, bracket or value is missing or out of place", error);
        }
        cJSON_AddItemToArray(document->values, value);
    }
    return true;
}

// Counts the keys and values that come before `wanted` in the text. Returns whether it was found.
static bool count_before(const cJSON *parent, const cJSON *wanted, size_t *count) {
    for (const cJSON *item = parent->child; item; item = item->next) {
        if (item == wanted) {
            return true;
        }
        *count += item->string ? 2 : 1;
        if (count_before(item, wanted, count)) {
            return true;
        }
    }
    return false;
}

void json_place_error(const struct json_document *document, const cJSON *value, struct error *error) {
    size_t count = 0;
    if (!count_before(document->values, value, &count)) {
        return;
    }
    const char *text = (const char *)document->text.data;
    const char *at = text;
    for (; *(at += strspn(at, " \t\r\n,:]}")) && count; count--) {
        at = *at == '"' ? string_end(at) + 1 : at + (strchr("[{", *at) ? 1 : word_size(at));
    }
    text_place_error(text, at - text, document->first_line, error);
}

void json_destroy(struct json_document *document) {
    cJSON_Delete(document->values);
    buffer_destroy(&document->text);
    *document = (struct json_document){0};
}

const cJSON *json_member(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

void json_describe(const cJSON *value, char *out, size_t size) {
    if (cJSON_IsNumber(value) && !isfinite(value->valuedouble)) {
        snprintf(out, size, "a number too large to be finite");
        return;
    }
    char *text = cJSON_PrintUnformatted(value);
    snprintf(out, size, "%.48s%s", text, strlen(text) > 48 ? "..." : "");
    cJSON_free(text);
}

void json_flush(cJSON *value, struct buffer *out) {
    char *text = cJSON_PrintUnformatted(value);
    buffer_append(out, text, strlen(text));
    cJSON_free(text);
    cJSON_Delete(value);
}

cJSON *json_number(double number) {
    char text[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(text, sizeof text, "%.*g", precision, number);
        if (strtod(text, NULL) == number) {
            break;
        }
    }
    return cJSON_CreateRaw(text);
}

cJSON *json_exact(const cJSON *value) {
    cJSON *copy = cJSON_IsNumber(value) ? json_number(value->valuedouble) : cJSON_Duplicate(value, false);
    for (const cJSON *item = value->child; item; item = item->next) {
        if (item->string) {
            cJSON_AddItemToObject(copy, item->string, json_exact(item));
        } else {
            cJSON_AddItemToArray(copy, json_exact(item));
        }
    }
    return copy;
}
