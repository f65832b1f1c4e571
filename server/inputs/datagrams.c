#include "server/inputs/datagrams.h"

#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "common/log.h"
#include "common/mem.h"
#include "server/inputs/osc.h"
#include "server/inputs/tuio.h"

// Seconds of silence after which a sender's fingers are lifted. Trackers repeat themselves every second.
#define TUIO_SILENCE 3.0
#define OSC_SILENCE 60.0
enum {
    MAX_SENDERS = 64,
    MAX_UNANSWERED = 256, // of one sender's datagrams
    SWEEP_MS = 250,
};

struct udp_sender {
    struct sender sender; // first, so that a job's sender leads back here
    struct datagrams *all;
    char address[INET6_ADDRSTRLEN], source[NAME_MAX_BYTES + 1];
    struct sockaddr_storage last; // where answers go
    double heard;
    int unanswered;
    bool leaving;
    struct tuio tuio;
};

struct datagrams {
    struct datagrams_spec spec;
    uv_udp_t socket;
    uv_timer_t sweep;
    struct udp_sender *senders[MAX_SENDERS];
    double last_complaint;
    struct osc_packet packet;
    _Alignas(8) uint8_t space[65536];
};

static const char *protocol_name(const struct datagrams *all) {
    return all->spec.tuio ? "TUIO" : "OSC";
}

static void drop(struct datagrams *all, const char *address, const struct error *why) {
    all->spec.peers->counters.bad_datagrams++;
    log_seldom(&all->last_complaint, clock_now(), "dropped %s from %s: %s", protocol_name(all), address,
               why->message);
}

static void remove_sender(struct datagrams *all, struct udp_sender *udp) {
    for (int i = 0; i < MAX_SENDERS; i++) {
        all->senders[i] = all->senders[i] == udp ? NULL : all->senders[i];
    }
    hand_destroy(&udp->sender.hand);
    free(udp);
}

static void receive(struct job *job) {
    struct udp_sender *udp = (struct udp_sender *)job->sender;
    if (job->kind == JOB_LEAVE) {
        remove_sender(udp->all, udp);
        return;
    }
    if (job->kind == JOB_COMMANDS) {
        udp->unanswered--;
    }
    struct buffer answer = {0};
    if (job->error.code) {
        drop(udp->all, udp->address, &job->error);
    } else if (!udp->all->spec.tuio) {
        osc_write_heights(&job->result, &answer);
    }
    if (answer.size) {
        uv_udp_try_send(&udp->all->socket, &(uv_buf_t){(char *)answer.data, answer.size}, 1,
                        (const struct sockaddr *)&udp->last);
    }
    buffer_destroy(&answer);
}

// Tools such as oscsend use a new port for every message, so a port tells apart only nameless trackers.
static struct udp_sender *find_sender(struct datagrams *all, const struct sockaddr *from,
                                      const char *address) {
    char source[NAME_MAX_BYTES + 1] = "";
    if (all->spec.tuio) {
        snprintf(source, sizeof source, "%s", tuio_source(&all->packet));
    }
    if (all->spec.tuio && !*source) {
        snprintf(source, sizeof source, ":%d", ntohs(((const struct sockaddr_in *)from)->sin_port));
    }
    struct udp_sender **room = NULL;
    for (struct udp_sender **each = all->senders; each < all->senders + MAX_SENDERS; each++) {
        if (*each && !(*each)->leaving && strcmp((*each)->address, address) == 0 &&
            strcmp((*each)->source, source) == 0) {
            return *each;
        }
        room = *each ? room : each;
    }
    if (!room) {
        return NULL;
    }
    struct udp_sender *udp = *room = mem_alloc(1, sizeof *udp);
    udp->sender = (struct sender){receive, .lasting = true, .most_fingers = TUIO_MAX_CONTACTS,
                                  .budget = {.rate = TOUCH_BUDGET_UDP}};
    udp->all = all;
    snprintf(udp->address, sizeof udp->address, "%s", address);
    memcpy(udp->source, source, sizeof source);
    return udp;
}

static bool submit(struct datagrams *all, const struct sockaddr *from, const char *address,
                   struct error *error) {
    struct udp_sender *udp = find_sender(all, from, address);
    if (!udp || udp->unanswered == MAX_UNANSWERED) {
        return error_set(error, ERROR_BUSY,
                         udp ? "over %d of its datagrams are waiting" : "there are over %d senders",
                         udp ? MAX_UNANSWERED : MAX_SENDERS);
    }
    udp->heard = clock_now();
    memcpy(&udp->last, from,
           from->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6) : sizeof(struct sockaddr_in));
    struct job *job = job_create(JOB_COMMANDS, &udp->sender);
    job->batch.role = all->spec.peers->access->udp_role;
    bool ok = all->spec.tuio ? tuio_read(&udp->tuio, &all->packet, &job->batch, error)
                             : osc_read(&all->packet, &job->batch, error);
    if (!ok || !job->batch.count) {
        job_destroy(job);
        return ok;
    }
    if (all->spec.tuio) {
        memcpy(job->tracker_source, udp->source, sizeof udp->source);
        memcpy(job->tracker_address, udp->address, sizeof udp->address);
    }
    udp->unanswered++;
    peers_submit(all->spec.peers, job);
    return true;
}

static void on_space(uv_handle_t *socket, size_t wanted, uv_buf_t *space) {
    (void)wanted;
    struct datagrams *all = socket->data;
    *space = uv_buf_init((char *)all->space, sizeof all->space);
}

static void on_datagram(uv_udp_t *socket, ssize_t size, const uv_buf_t *space, const struct sockaddr *from,
                        unsigned flags) {
    (void)space;
    (void)flags;
    struct datagrams *all = socket->data;
    if (size < 0 || !from) {
        return;
    }
    char address[INET6_ADDRSTRLEN];
    uv_ip_name(from, address, sizeof address);
    all->spec.peers->counters.datagrams++;
    struct error error;
    if (!osc_packet_read(&all->packet, all->space, size, &error) || !submit(all, from, address, &error)) {
        drop(all, address, &error);
    }
    osc_packet_destroy(&all->packet);
}

static void on_sweep(uv_timer_t *timer) {
    struct datagrams *all = timer->data;
    for (int i = 0; i < MAX_SENDERS; i++) {
        struct udp_sender *udp = all->senders[i];
        if (udp && !udp->leaving &&
            clock_now() > udp->heard + (all->spec.tuio ? TUIO_SILENCE : OSC_SILENCE)) {
            udp->leaving = true;
            peers_submit(all->spec.peers, job_create(JOB_LEAVE, &udp->sender));
        }
    }
}

struct datagrams *datagrams_create(uv_loop_t *loop, const struct datagrams_spec *spec, struct error *error) {
    struct datagrams *all = mem_alloc(1, sizeof *all);
    all->spec = *spec;
    uv_udp_init(loop, &all->socket);
    uv_timer_init(loop, &all->sweep);
    all->socket.data = all->sweep.data = all;
    union {
        struct sockaddr any;
        struct sockaddr_in four;
        struct sockaddr_in6 six;
    } address;
    if (uv_ip4_addr(spec->host, spec->port, &address.four) != 0) {
        uv_ip6_addr(spec->host, spec->port, &address.six);
    }
    int failure = uv_udp_bind(&all->socket, &address.any, 0);
    if (failure) {
        error_format(error, ERROR_UNAVAILABLE, "cannot take UDP port %d (%s): choose another with --%s-port",
                     spec->port, uv_strerror(failure), spec->tuio ? "tuio" : "osc");
        return all;
    }
    uv_udp_getsockname(&all->socket, &address.any, &(int){sizeof address});
    uv_udp_recv_start(&all->socket, on_space, on_datagram);
    uv_timer_start(&all->sweep, on_sweep, SWEEP_MS, SWEEP_MS);
    log_info("taking %s on UDP port %d", protocol_name(all), ntohs(address.four.sin_port));
    return all;
}

void datagrams_stop(struct datagrams *datagrams) {
    if (datagrams) {
        uv_close((uv_handle_t *)&datagrams->socket, NULL);
        uv_close((uv_handle_t *)&datagrams->sweep, NULL);
    }
}

void datagrams_destroy(struct datagrams *datagrams) {
    for (int i = 0; datagrams && i < MAX_SENDERS; i++) {
        if (datagrams->senders[i]) {
            remove_sender(datagrams, datagrams->senders[i]);
        }
    }
    free(datagrams);
}
