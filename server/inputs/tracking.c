#include "server/inputs/tracking.h"

#include "server/inputs/protocols.h"

static const struct tracker_protocol *protocol_of(const struct osc_message *message) {
    static const struct tracker_protocol *const protocols[] = {&tuio1_protocol, &tuio2_protocol,
                                                               &augmenta_protocol, NULL};
    const struct tracker_protocol *const *each = protocols;
    while (*each && !(*each)->takes(message->address)) {
        each++;
    }
    return *each;
}

const char *tracking_protocol(const struct osc_packet *packet) {
    for (int i = 0; i < packet->count; i++) {
        const struct tracker_protocol *protocol = protocol_of(&packet->messages[i]);
        if (protocol) {
            return protocol->name;
        }
    }
    return NULL;
}

const char *tracking_source(const struct osc_packet *packet) {
    for (int i = 0; i < packet->count; i++) {
        const struct tracker_protocol *protocol = protocol_of(&packet->messages[i]);
        const char *source = protocol && protocol->source ? protocol->source(&packet->messages[i]) : NULL;
        if (source) {
            return source;
        }
    }
    return NULL;
}

bool tracking_read(struct tracking *tracking, const struct osc_packet *packet, struct error *error) {
    const struct osc_message *end = packet->messages + packet->count;
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        const struct tracker_protocol *protocol = protocol_of(message);
        if (!protocol) {
            error_format(tracking->warning, ERROR_UNKNOWN_OP,
                         "%.60s is no cursor, pointer, object or blob of TUIO's or Augmenta's",
                         message->address);
        } else if (!protocol->check(message, error)) {
            return false;
        }
    }
    unsigned late = 0;
    bool says_nothing_new = false;
    bool is_new_frame = false;
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        const struct tracker_protocol *protocol = protocol_of(message);
        double number = 0;
        int profile = protocol && protocol->frame ? protocol->frame(message, &number) : -1;
        if (profile >= 0) {
            is_new_frame |= number > tracking->contacts->frames[profile].number;
            late |= (unsigned)contacts_is_late(tracking, profile, number) << profile;
            says_nothing_new |= number == -1;
        }
    }
    for (const struct osc_message *message = packet->messages; message < end; message++) {
        const struct tracker_protocol *protocol = protocol_of(message);
        if (protocol) {
            protocol->follow(tracking, message, late);
        }
    }
    tracking->contacts->repeats |= says_nothing_new && tracking->contacts->count;
    contacts_learn(tracking, is_new_frame);
    return true;
}
