#include "server/inputs/osc_output.h"

#include "common/clock.h"
#include "common/log.h"
#include "server/inputs/osc_answers.h"

#define PROBE_SECONDS (1.0 / 30)

static void send_to_all(void *user, const struct buffer *message) {
    struct osc_output *output = user;
    for (struct osc_target *target = output->targets; target < output->targets + output->count; target++) {
        int sent = uv_udp_try_send(&target->socket, &(uv_buf_t){(char *)message->data, message->size}, 1,
                                   (const struct sockaddr *)&target->address);
        if (sent < 0) {
            log_seldom(&output->last_complaint, clock_now(), "cannot send OSC: %s", uv_strerror(sent));
        }
    }
}

static void receive(struct job *job) {
    if (job->kind == JOB_EVENT) {
        osc_answers_write_event(job, send_to_all, job->sender);
    }
}

void osc_output_start(struct osc_output *output, uv_loop_t *loop, struct peers *peers, const double *probes,
                      int probe_count) {
    if (!output->count) {
        return;
    }
    for (struct osc_target *target = output->targets; target < output->targets + output->count; target++) {
        uv_udp_init_ex(loop, &target->socket, target->address.ss_family);
        uv_udp_set_broadcast(&target->socket, true); // as lighting networks often are
        target->socket.data = output;
    }
    output->sender = (struct sender){receive, .lasting = true, .can_watch = true};
    struct job *job = job_create(JOB_COMMANDS, &output->sender);
    struct command *subscribe = &batch_insert(&job->batch, 0)->command;
    *subscribe = command_make(OP_SUBSCRIBE);
    subscribe->as.subscribe.frames = false;
    subscribe->as.subscribe.touches = subscribe->as.subscribe.life = true;
    command_give(subscribe, "touches");
    command_give(subscribe, "life");
    if (probe_count) {
        struct command *probe = &batch_insert(&job->batch, 1)->command;
        *probe = command_make(OP_PROBE);
        probe->as.probe.points = blob_create(probes, probe_count * sizeof(double[2]));
        probe->as.probe.every = PROBE_SECONDS;
        command_give(probe, "every");
    }
    peers_submit(peers, job);
}

void osc_output_tell(struct osc_output *output, const struct job *event) {
    if (output->count && event->hears != 1U << EVENT_COMMANDS) {
        osc_answers_write_event(event, send_to_all, output);
    }
}

void osc_output_stop(struct osc_output *output) {
    for (int i = 0; i < output->count; i++) {
        if (output->targets[i].socket.data) {
            uv_close((uv_handle_t *)&output->targets[i].socket, NULL);
        }
    }
    output->count = 0;
}
