#include "server/inputs/input_sender.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "protocol/osc/osc_address.h"
#include "server/inputs/osc_answers.h"
#include "server/inputs/pads.h"
#include "server/inputs/tracking.h"
#include "server/peers/viewer_list.h"

// Seconds of silence after which a sender's fingers are lifted.
#define OSC_SILENCE 60.0
#define TRACKER_SILENCE 3.0
#define STILL_TRACKER_SILENCE 300.0 // for one that has contacts, and sends nothing while they stand still
// A datagram's source can be forged, so answers must not be a way to flood a third party.
#define ANSWER_BYTES_A_SECOND 200000.0
enum {
    MAX_UNANSWERED = 256, // of one sender's packets
    PORT_RETURNS = 2,     // after which two ports are taken for two trackers
};

struct input_sender {
    struct sender sender; // first, so that a job's sender leads back here
    struct input_senders *all;
    struct input_name name;
    struct input_origin last;
    int former_port, port_returns;
    double heard;
    int unanswered;
    bool leaving;
    struct contacts contacts;
    struct pads pads;
};

static void remove_sender(struct input_senders *senders, struct input_sender *input) {
    for (int i = 0; i < MAX_INPUT_SENDERS; i++) {
        senders->all[i] = senders->all[i] == input ? NULL : senders->all[i];
    }
    hand_destroy(&input->sender.hand);
    free(input);
}

static void send_answer(void *user, const struct buffer *message) {
    struct input_sender *input = user;
    if (token_bucket_take(&input->all->answered, (double)message->size, ANSWER_BYTES_A_SECOND,
                          ANSWER_BYTES_A_SECOND, clock_now())) {
        uv_udp_try_send(input->last.socket, &(uv_buf_t){(char *)message->data, message->size}, 1,
                        (const struct sockaddr *)&input->last.from);
    } else {
        log_seldom(&input->all->last_complaint, clock_now(),
                   "left out answers to %s: OSC gets %.0f bytes a second", input->name.address,
                   ANSWER_BYTES_A_SECOND);
    }
}

static void receive(struct job *job) {
    struct input_sender *input = (struct input_sender *)job->sender;
    if (job->kind == JOB_LEAVE) {
        remove_sender(input->all, input);
        return;
    }
    input->unanswered -= job->kind == JOB_COMMANDS;
    input->all->peers->counters.bad_datagrams += job->error.code || job->warning.code;
    if (!job->error.code && !input->name.is_tracker) {
        pads_follow(&input->pads, &job->batch, clock_now());
        long_text_flatten(&job->opening, &job->result);
        osc_answers_write(job, send_answer, input);
    }
}

static bool has_name(const struct input_sender *input, const struct input_name *name,
                     const struct input_origin *origin) {
    return input && !input->leaving && input->name.is_tracker == name->is_tracker &&
           input->last.connection == origin->connection && input->last.socket == origin->socket &&
           strcmp(input->name.address, name->address) == 0 && strcmp(input->name.source, name->source) == 0;
}

// Some senders use a new port for every packet, and all do when they restart. But if two ports keep taking
// turns, they are two trackers that give no name. Returns whether `port` is to count as this one's.
static bool takes_port(struct input_sender *input, int port) {
    if (!input->name.is_tracker || *input->name.source) {
        return true;
    }
    if (input->port_returns >= PORT_RETURNS && clock_now() < input->heard + TRACKER_SILENCE) {
        return false;
    }
    input->port_returns = port == input->former_port ? input->port_returns + 1 : 0;
    input->former_port = input_port_of(&input->last.from);
    return true;
}

static struct input_sender *find_sender(struct input_senders *senders, const struct input_name *name,
                                        const struct input_origin *origin) {
    struct input_sender **end = senders->all + MAX_INPUT_SENDERS;
    for (struct input_sender **each = senders->all; each < end; each++) {
        if (has_name(*each, name, origin) &&
            input_port_of(&(*each)->last.from) == input_port_of(&origin->from)) {
            return *each;
        }
    }
    struct input_sender **room = NULL;
    for (struct input_sender **each = senders->all; each < end; each++) {
        if (has_name(*each, name, origin) && takes_port(*each, input_port_of(&origin->from))) {
            memset((*each)->contacts.frames, 0, sizeof(*each)->contacts.frames);
            return *each;
        }
        room = *each ? room : each;
    }
    if (!room) {
        return NULL;
    }
    struct input_sender *input = *room = mem_alloc(1, sizeof *input);
    input->sender = (struct sender){receive, .lasting = true, .most_fingers = MAX_CONTACTS,
                                    .budget = {.rate = TOUCH_BUDGET_UDP}};
    input->all = senders;
    input->name = *name;
    return input;
}

static struct job *begin_job(struct input_sender *input) {
    struct job *job = job_create(JOB_COMMANDS, &input->sender);
    job->batch.role = input->all->peers->access->udp_role;
    job->input = input->name;
    return job;
}

// Even one with no commands goes, since the tick thread keeps the log of what has come.
static void submit(struct input_sender *input, struct job *job) {
    input->unanswered++;
    peers_submit(input->all->peers, job);
}

static void lift_pads(struct input_sender *input) {
    struct job *job = begin_job(input);
    job->input = (struct input_name){0};
    pads_lift(&input->pads, &job->batch, clock_now());
    if (job->batch.count) {
        submit(input, job);
    } else {
        job_destroy(job);
    }
}

static void read_controls(struct input_sender *input, const struct osc_packet *packet, const uint8_t *data,
                          size_t size, struct job *job) {
    pads_hear(&input->pads, packet);
    if (!osc_commands_read(packet->messages, packet->count, &job->batch, &job->error)) {
        return;
    }
    job->foreign = osc_foreign_copy(packet, data, size);
    viewer_list_answer_anyone(input->all->peers, job);
}

void input_senders_take(struct input_senders *senders, const struct input_origin *origin, const uint8_t *data,
                        size_t size) {
    struct osc_packet *packet = &senders->packet;
    struct error error = {0};
    bool is_read = osc_packet_read(packet, data, size, &error);
    const char *protocol = tracking_protocol(packet);
    const char *source = tracking_source(packet);
    // A controller may well have an address such as /scene.
    bool is_tracker =
        origin->is_tracker || (protocol && strncmp(packet->messages->address, "/tuio", strlen("/tuio")) == 0);
    struct input_name name = {.protocol = !is_tracker ? "OSC"
                                          : protocol  ? protocol
                                                      : "TUIO",
                              .is_tracker = is_tracker};
    uv_ip_name((const struct sockaddr *)&origin->from, name.address, sizeof name.address);
    snprintf(name.source, sizeof name.source, "%s", is_tracker && source ? source : "");
    senders->peers->counters.datagrams++;
    struct input_sender *input = find_sender(senders, &name, origin);
    if (!input || input->unanswered >= MAX_UNANSWERED) {
        error_format(&error, ERROR_BUSY,
                     input ? "over %d of its packets are waiting" : "there are over %d senders",
                     input ? MAX_UNANSWERED : MAX_INPUT_SENDERS);
        input_senders_refuse(senders, origin, &error);
        return;
    }
    input->name = name;
    input->last = *origin;
    input->heard = clock_now();
    struct job *job = begin_job(input);
    job->error = error;
    if (is_read && is_tracker) {
        tracking_read(&(struct tracking){&input->contacts, &job->batch, &job->warning, .now = input->heard},
                      packet, &job->error);
        job->input.renumbers = input->contacts.renumbers;
    } else if (is_read) {
        read_controls(input, packet, data, size, job);
    }
    submit(input, job);
    if (input->pads.was_released) {
        lift_pads(input);
    }
}

void input_senders_refuse(struct input_senders *senders, const struct input_origin *origin,
                          const struct error *why) {
    char address[INET6_ADDRSTRLEN] = "";
    uv_ip_name((const struct sockaddr *)&origin->from, address, sizeof address);
    senders->peers->counters.bad_datagrams++;
    log_seldom(&senders->last_complaint, clock_now(), "dropped %s from %s: %s",
               origin->is_tracker ? "TUIO" : "OSC", address, why->message);
}

static void leave(struct input_sender *input) {
    input->leaving = true;
    peers_submit(input->all->peers, job_create(JOB_LEAVE, &input->sender));
}

void input_senders_disconnect(struct input_senders *senders, const void *connection) {
    for (int i = 0; i < MAX_INPUT_SENDERS; i++) {
        if (senders->all[i] && !senders->all[i]->leaving && senders->all[i]->last.connection == connection) {
            leave(senders->all[i]);
        }
    }
}

static double patience_for(const struct input_sender *input) {
    if (!input->name.is_tracker) {
        return OSC_SILENCE;
    }
    if (input->contacts.count && !input->contacts.repeats) {
        return input->last.connection ? INFINITY : STILL_TRACKER_SILENCE;
    }
    return TRACKER_SILENCE;
}

void input_senders_sweep(struct input_senders *senders) {
    for (int i = 0; i < MAX_INPUT_SENDERS; i++) {
        struct input_sender *input = senders->all[i];
        if (!input || input->leaving) {
            continue;
        }
        if (clock_now() > input->heard + patience_for(input)) {
            leave(input);
        } else if (!input->name.is_tracker && input->unanswered < MAX_UNANSWERED) {
            lift_pads(input);
        }
    }
}

void input_senders_destroy(struct input_senders *senders) {
    for (int i = 0; i < MAX_INPUT_SENDERS; i++) {
        if (senders->all[i]) {
            remove_sender(senders, senders->all[i]);
        }
    }
    osc_packet_destroy(&senders->packet);
}
