#include "protocol/osc/osc_write.h"

#include <string.h>

static void put_text(struct buffer *out, const char *text) {
    buffer_append(out, text, strlen(text));
    buffer_put_uint(out, 0, 4 - (int)(strlen(text) % 4));
}

static void put_word(struct osc_writer *writer, char type, uint32_t bits) {
    buffer_append(&writer->types, &type, 1);
    buffer_put_uint(&writer->arguments, __builtin_bswap32(bits), 4);
}

void osc_write_int(struct osc_writer *writer, int32_t number) {
    put_word(writer, 'i', (uint32_t)number);
}

void osc_write_float(struct osc_writer *writer, double number) {
    float narrow = (float)number;
    uint32_t bits;
    memcpy(&bits, &narrow, sizeof bits);
    put_word(writer, 'f', bits);
}

void osc_write_text(struct osc_writer *writer, const char *text) {
    buffer_append(&writer->types, "s", 1);
    put_text(&writer->arguments, text);
}

void osc_write_json(struct osc_writer *writer, const cJSON *value) {
    if (cJSON_IsNumber(value)) {
        osc_write_float(writer, value->valuedouble);
    } else if (cJSON_IsBool(value)) {
        osc_write_int(writer, cJSON_IsTrue(value));
    } else if (cJSON_IsString(value)) {
        osc_write_text(writer, value->valuestring);
    } else if (cJSON_IsArray(value)) {
        for (const cJSON *member = value->child; member; member = member->next) {
            osc_write_json(writer, member);
        }
    }
}

void osc_write_end(struct osc_writer *writer, const char *address, struct buffer *out) {
    struct buffer types = {0};
    buffer_printf(&types, ",%s", buffer_text(&writer->types));
    out->size = 0;
    put_text(out, address);
    put_text(out, buffer_text(&types));
    buffer_append(out, writer->arguments.data, writer->arguments.size);
    buffer_destroy(&types);
    buffer_destroy(&writer->types);
    buffer_destroy(&writer->arguments);
}
