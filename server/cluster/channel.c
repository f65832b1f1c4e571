#include "server/cluster/channel.h"

enum {
    VERSION = 1,
    HEAD_SIZE = 14,
    MOST_PART = 256 << 10,
    FIRST = 1,
    LAST = 2,
};

void channel_flush(struct channel *channel, struct bus *bus, const char *topic) {
    struct buffer part = {0};
    size_t most = (bus_max_size(bus) < MOST_PART ? bus_max_size(bus) : MOST_PART) - HEAD_SIZE;
    for (size_t at = 0, size; at < channel->message.size; at += size) {
        size = channel->message.size - at < most ? channel->message.size - at : most;
        part.size = 0;
        buffer_put_uint(&part, VERSION, 1);
        buffer_put_uint(&part, channel->id, 8);
        buffer_put_uint(&part, channel->next++, 4);
        buffer_put_uint(&part, (at ? 0 : FIRST) | (at + size < channel->message.size ? 0 : LAST), 1);
        buffer_append(&part, channel->message.data + at, size);
        bus_publish(bus, topic, part.data, part.size);
    }
    buffer_destroy(&part);
    buffer_destroy(&channel->message);
}

uint64_t channel_sender(const struct bus_message *part) {
    struct reader in = {.data = part->data, .left = part->size};
    return part->size >= HEAD_SIZE && reader_uint(&in, 1) == VERSION ? reader_uint(&in, 8) : 0;
}

bool channel_receive(struct channel *channel, const struct bus_message *part) {
    struct reader in = {.data = part->data, .left = part->size};
    reader_bytes(&in, 9);
    uint32_t number = (uint32_t)reader_uint(&in, 4);
    uint64_t flags = reader_uint(&in, 1);
    bool follows = !in.failed && number == channel->next && channel->message.size <= CHANNEL_MAX_BYTES;
    channel->next = number + 1;
    channel->whole = (flags & FIRST) || (channel->whole && follows);
    if ((flags & FIRST) || !channel->whole) {
        buffer_destroy(&channel->message);
    }
    buffer_append(&channel->message, in.data, channel->whole ? in.left : 0);
    channel->complete = channel->whole && (flags & LAST);
    return follows;
}

void channel_add(struct channel *channel, int type, int slot, struct buffer *head,
                 const struct buffer *body) {
    buffer_put_uint(&channel->message, type, 1);
    buffer_put_uint(&channel->message, slot, 2);
    buffer_put_uint(&channel->message, (head ? head->size : 0) + (body ? body->size : 0), 4);
    if (head) {
        buffer_append(&channel->message, head->data, head->size);
        buffer_destroy(head);
    }
    if (body) {
        buffer_append(&channel->message, body->data, body->size);
    }
}

bool channel_next_record(struct reader *message, struct record *record) {
    record->type = (int)reader_uint(message, 1);
    record->slot = reader_int_within(message, 2, 0, MAX_SLOTS - 1);
    size_t size = reader_uint(message, 4);
    record->payload = (struct reader){.data = reader_bytes(message, size), .left = size};
    return !message->failed;
}
