"""A TCP relay on loopback, to stand for a network that is slow, cut or faulty."""
import contextlib
import queue
import socket
import threading
import time

from support.programs import Stoppable


class Relay(Stoppable):
    """`delay` gives seconds for each piece of data, and `tamper` may change those that come from the server.
    `rate` is in bytes a second."""

    def __init__(self, port, delay=lambda: 0, tamper=lambda data: None, rate=None):
        self.target, self.delay, self.tamper, self.rate = port, delay, tamper, rate
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = "127.0.0.1:%d" % self.listener.getsockname()[1]
        self.sockets, self.silenced = [], set()
        self.spawn(self.serve)

    @staticmethod
    def spawn(work, *arguments):
        def quietly():
            with contextlib.suppress(OSError):
                work(*arguments)
        threading.Thread(target=quietly, daemon=True).start()

    def serve(self):
        while True:
            self.spawn(self.join, self.listener.accept()[0])

    def join(self, client):
        self.sockets.append(client)
        server = socket.create_connection(("127.0.0.1", self.target))
        self.sockets.append(server)
        for source, sink, tamper in (client, server, lambda data: None), (server, client, self.tamper):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            line = queue.Queue(1000)
            self.spawn(self.take, source, line, tamper)
            self.spawn(self.give, sink, line)

    def take(self, source, line, tamper):
        try:
            while data := bytearray(source.recv(65536)):
                tamper(data)
                line.put((time.monotonic() + self.delay(), data))
        finally:
            line.put(None)

    def give(self, sink, line):
        for due, data in iter(line.get, None):
            time.sleep(max(due - time.monotonic(), 0))
            for at in range(0, len(data), 4096) if self.rate else ():
                sink.sendall(data[at:at + 4096])
                time.sleep(len(data[at:at + 4096]) / self.rate)
            if sink not in self.silenced and not self.rate:
                sink.sendall(data)
        if sink not in self.silenced:
            sink.shutdown(socket.SHUT_RDWR)

    def silence(self):
        """The present connections stay open, but carry nothing more."""
        self.silenced.update(self.sockets)

    def stop(self):
        for each in self.listener, *self.sockets:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
