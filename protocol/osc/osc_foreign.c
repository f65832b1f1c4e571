#include "protocol/osc/osc_foreign.h"

#include <stdlib.h>

#include "common/mem.h"
#include "protocol/osc/osc_address.h"

static const char *moved(const char *text, const uint8_t *data, const struct osc_foreign *foreign) {
    return text ? foreign->bytes + (text - (const char *)data) : NULL;
}

struct osc_foreign osc_foreign_copy(const struct osc_packet *packet, const uint8_t *data, size_t size) {
    const struct osc_message *end = packet->messages + packet->count;
    int messages = 0;
    int arguments = 0;
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        if (!osc_address_is_ours(message->address)) {
            messages++;
            arguments += message->count;
        }
    }
    if (!messages) {
        return (struct osc_foreign){0};
    }
    struct osc_foreign foreign = {.messages = mem_alloc(messages, sizeof(struct osc_message)),
                                  .arguments = mem_alloc(arguments + 1, sizeof(struct osc_argument)),
                                  .bytes = mem_copy(data, size),
                                  .size = size};
    struct osc_argument *next = foreign.arguments;
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        if (osc_address_is_ours(message->address)) {
            continue;
        }
        foreign.messages[foreign.count++] =
            (struct osc_message){moved(message->address, data, &foreign), next, message->count};
        for (int i = 0; i < message->count; i++, next++) {
            *next = message->arguments[i];
            next->text = moved(next->text, data, &foreign);
        }
    }
    return foreign;
}

void osc_foreign_destroy(struct osc_foreign *foreign) {
    free(foreign->messages);
    free(foreign->arguments);
    free(foreign->bytes);
    *foreign = (struct osc_foreign){0};
}
