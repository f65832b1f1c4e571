// bench-crowd SECONDS COUNT PORT...: that many viewers on loopback, spread over the ports. They read every
// frame, and check its place in the stream, but decode none. It says "ready" once all have a keyframe, and
// at the end prints the fewest and the mean ticks that a viewer got in that many seconds.
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/maths.h"
#include "common/mem.h"
#include "common/reader.h"

#define JOIN_SECONDS 40.0
#define SETTLE_SECONDS 2.0

struct member {
    int socket;
    int blank; // how much of the blank line that ends the HTTP answer has been seen
    uint8_t head[10 + 24];
    int held;
    uint64_t left; // of the WebSocket frame in hand, after `head`
    uint64_t sequence, tick;
    bool live;
    int ticks;
};

static bool join(struct member *member, int port) {
    static const char request[] =
        "GET /ws HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Version: 13\r\n\r\n";
    struct sockaddr_in address = {AF_INET, htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    member->socket = socket(AF_INET, SOCK_STREAM, 0);
    return member->socket >= 0 && connect(member->socket, (struct sockaddr *)&address, sizeof address) == 0 &&
           write(member->socket, request, sizeof request - 1) > 0;
}

static void take_frame(struct member *member, struct reader header) {
    reader_bytes(&header, 5);
    bool key = reader_uint(&header, 3) & 1;
    uint64_t sequence = reader_uint(&header, 4);
    bool follows = reader_uint(&header, 4) == member->sequence;
    uint64_t tick = reader_uint(&header, 8);
    member->live = key || (member->live && follows);
    member->ticks += member->live && tick != member->tick;
    member->sequence = sequence;
    member->tick = tick;
}

// Gathers a WebSocket frame's own header and, if it starts a binary message, the start of ours.
static bool take_byte(struct member *member, uint8_t byte) {
    static const char subscribe[] = "\x81\x9d\0\0\0\0{\"op\":\"subscribe\",\"format\":2}";
    if (member->blank < 4) {
        member->blank = byte == (uint8_t) "\r\n\r\n"[member->blank] ? member->blank + 1 : 0;
        return member->blank < 4 || write(member->socket, subscribe, sizeof subscribe - 1) > 0;
    }
    const uint8_t *head = member->head;
    member->head[member->held++] = byte;
    int start = member->held < 2 ? 2 : head[1] == 127 ? 10 : head[1] == 126 ? 4 : 2;
    int wanted = (head[0] & 15) == 2 ? 24 : 0;
    if (member->held < start + wanted) {
        return true;
    }
    member->left = start == 2 ? head[1] : 0;
    for (int i = 2; i < start; i++) {
        member->left = member->left << 8 | head[i];
    }
    member->left -= wanted;
    member->held = 0;
    if (wanted) {
        take_frame(member, (struct reader){.data = head + start, .left = wanted});
    }
    return (head[0] & 15) != 9 || write(member->socket, "\x8a\x80\0\0\0\0", 6) > 0; // a ping's pong
}

static bool listen_to(struct member *member) {
    static uint8_t data[1 << 16];
    ssize_t size = read(member->socket, data, sizeof data);
    bool ok = size > 0;
    for (ssize_t at = 0; ok && at < size;) {
        ssize_t skipped = member->left < (uint64_t)(size - at) ? (ssize_t)member->left : size - at;
        member->left -= skipped;
        at += skipped;
        ok = at == size || take_byte(member, data[at++]);
    }
    return ok;
}

static bool listen_for(int poller, double seconds) {
    bool ok = true;
    for (double end = clock_now() + seconds; ok && clock_now() < end;) {
        struct epoll_event events[1024];
        int count = epoll_wait(poller, events, COUNT_OF(events), 10);
        for (int i = 0; ok && i < count; i++) {
            ok = listen_to(events[i].data.ptr);
        }
        usleep(count < COUNT_OF(events) ? 2000 : 0); // waking for each frame would take the server's CPU
    }
    return ok;
}

int main(int argc, char **argv) {
    int count = argc > 3 ? (int)strtol(argv[2], NULL, 10) : 0;
    struct member *members = mem_alloc(count, sizeof *members);
    int poller = epoll_create1(0);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){count + 16, count + 16});
    bool ok = count > 0;
    for (int i = 0; ok && i < count; i++) {
        ok = join(&members[i], (int)strtol(argv[3 + i % (argc - 3)], NULL, 10)) &&
             epoll_ctl(poller, EPOLL_CTL_ADD, members[i].socket,
                       &(struct epoll_event){EPOLLIN, {.ptr = &members[i]}}) == 0;
    }
    double deadline = clock_now() + JOIN_SECONDS;
    for (int i = 0; ok && i < count; i += members[i].live) {
        ok = members[i].live || (listen_for(poller, 0.1) && clock_now() < deadline);
    }
    ok = ok && listen_for(poller, SETTLE_SECONDS) && puts("ready") >= 0 && fflush(stdout) == 0;
    for (int i = 0; i < count; i++) {
        members[i].ticks = 0;
    }
    ok = ok && listen_for(poller, strtod(argv[1], NULL));
    int fewest = INT32_MAX;
    double mean = 0;
    for (int i = 0; i < count; i++) {
        fewest = min_int(fewest, members[i].ticks);
        mean += (double)members[i].ticks / count;
    }
    printf(ok ? "%d %.2f\n" : "a viewer was refused or cut off\n", fewest, mean);
    free(members);
    return !ok;
}
