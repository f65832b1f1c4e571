"""Random conversations of HTTP and WebSocket traffic, valid and not, each with the answers that it must get.

For a long run: cd tests && /usr/bin/python3 -B -m support.conversations COUNT
"""
import base64
import contextlib
import hashlib
import json
import random
import socket
import ssl
import struct
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from support.certificates import make_certificate
from support.programs import Server

TEXT, BINARY, CLOSE, PING, PONG = 1, 2, 8, 9, 10
KEY = "MDEyMzQ1Njc4OWFiY2RlZg=="
ACCEPT = base64.b64encode(hashlib.sha1(f"{KEY}258EAFA5-E914-47DA-95CA-C5AB0DC85B11".encode()).digest()).decode()
HANDSHAKE = {"Connection": "keep-alive, Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13",
             "Sec-WebSocket-Key": KEY}


class Exchange(NamedTuple):
    sent: bytes
    status: int
    holds: bytes = b""
    closes: bool = False


def request(method, target, headers=(), body=b"", version="1.1"):
    lines = [f"{method} {target} HTTP/{version}", "Host: localhost", *map(": ".join, dict(headers).items())]
    return "\r\n".join([*lines, "", ""]).encode() + body


def post(body, headers=(), target="/api/commands", **more):
    return request("POST", target, {"Content-Length": str(len(body)), **dict(headers)}, body, **more)


def read_response(file, head_only=False):
    """The status, headers and body of the next final answer."""
    line = file.readline()
    assert line.startswith(b"HTTP/1.1 "), line
    status, headers = int(line.split()[1]), {}
    while (line := file.readline()) != b"\r\n":
        name, value = line.decode().split(":", 1)
        headers[name.lower()] = value.strip()
    if status == 100:
        return read_response(file, head_only)
    size = 0 if head_only or status == 101 else int(headers["content-length"])
    body = file.read(size)
    assert len(body) == size
    return status, headers, body


def frame(opcode, data=b"", first_bits=0x80):
    size = bytes([0x80 | len(data)]) if len(data) < 126 else struct.pack(">BH", 0xFE, len(data))
    mask = b"pond"
    return bytes([first_bits | opcode]) + size + mask + bytes(byte ^ mask[i % 4] for i, byte in enumerate(data))


def read_frame(file):
    first, size = file.read(2)
    if size >= 126:
        size = int.from_bytes(file.read(2 if size == 126 else 8), "big")
    return first & 15, file.read(size)


def split(chance, data, most):
    cuts = sorted(chance.sample(range(1, len(data)), min(chance.randrange(most), max(len(data) - 1, 0))))
    return [data[start:end] for start, end in zip([0, *cuts], [*cuts, len(data)])]


def command(chance):
    """A message, and what its reply must hold."""
    number = chance.randrange(10**9)
    message = chance.choice([{"op": "status"}, {"op": "drop", "x": 0.5, "y": 0.5}, {"op": "step"}])
    padding = b" " * chance.choice([0, 0, 0, 300, 20000])
    return json.dumps({**message, "req": number}).encode() + padding, b'"req":%d' % number


def valid_exchange(chance):
    body, echo = command(chance)
    chunks = b"".join(b"%x%s\r\n%s\r\n" % (len(piece), chance.choice([b"", b";a=b"]), piece)
                      for piece in split(chance, body, 4)) + chance.choice([b"0\r\n\r\n", b"0\r\nHost: x\r\n\r\n"])
    strange_upgrade = {"Connection": "Upgrade", "Upgrade": chance.choice(["TLS/1.2", "h2c", "x" * 200])}
    return chance.choice([
        *[Exchange(post(body), 200, echo)] * 4,
        Exchange(b"\r\n" + post(body), 200, echo),
        Exchange(post(body, {"Expect": "100-continue", "X-Empty": ""}), 200, echo),
        Exchange(post(body, strange_upgrade), 200, echo),
        Exchange(post(body, target="http://127.0.0.1:1/api/commands?x"), 200, echo),
        Exchange(post(body, {"Connection": "keep-alive"}, version="1.0"), 200, echo),
        Exchange(request("POST", "/api/commands", {"transfer-encoding": "chunked"}, chunks), 200, echo),
        Exchange(post(body, target="/nowhere"), 404, b"not_found"),
        Exchange(post(body, {"Origin": "https://elsewhere.example"}), 403, b"forbidden"),
        Exchange(post(b"{"), 400, b"bad_json"),
        Exchange(request("POST", "/api/commands"), 400, b"empty"),
        Exchange(request("GET", "/healthz"), 200, b'{"ok":true}'),
        Exchange(request("GET", "/healthz", strange_upgrade), 200, b'{"ok":true}'),
        Exchange(request("GET", "/healthz", {"Cookie": "c" * 9000}), 200, b'{"ok":true}'),
        Exchange(request("GET", "/healthz", {"Content-Length": "2"}, b"{}"), 405, b"no body"),
        Exchange(request("GET", "//api/x/../%73tate"), 200, b'"scene"'),
        Exchange(request("GET", "http://elsewhere.example/healthz"), 403, b"allow-host"),
        Exchange(request("GET", "/api/heights.npy?a=b&layer=%74otal"), 200, b"NUMPY"),
        Exchange(request("GET", "/viewer.wasm"), 200, b"\0asm"),
        Exchange(request("HEAD", chance.choice(["/api/state", "/"])), 200),
        Exchange(request("DELETE", "/api/state"), 405, b"GET"),
        Exchange(request("GET", "/other", HANDSHAKE), 404, b"/ws"),
        Exchange(request("GET", "/ws", {**HANDSHAKE, "Sec-WebSocket-Version": "7"}), 400, b"must be 13"),
        Exchange(request("GET", "/ws", {**HANDSHAKE, "Sec-WebSocket-Key": ""}), 400, b"Sec-WebSocket-Key"),
        Exchange(request("GET", "/ws", {**HANDSHAKE, "Sec-WebSocket-Protocol": "chat"}), 400, b"Protocol"),
        Exchange(request("GET", "/ws", {**HANDSHAKE, "Connection": "keep-alive"}), 400, b"proxy"),
        Exchange(request("PUT", "/ws", HANDSHAKE), 405, b"GET")])


def last_exchange(chance):
    """One after which the server must close."""
    body, echo = command(chance)
    malformed = chance.choice([
        b"\x16\x03\x01\x02\x00hello", b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", b"GET /\r\n\r\n",
        b"FETCH / HTTP/1.1\r\n\r\n",
        b"GET /a b HTTP/1.1\r\n\r\n", request("GET", "/", {"A\0": "b"}), request("GET", "/", {"A": "b\0"}),
        post(body, {"Content-Length": "-1"}), post(body, {"Content-Length": "9" * 30}),
        post(body, {"content-length": "3"}), post(body, {"Transfer-Encoding": "chunked"}),
        request("POST", "/api/commands", {"Content-Length ": "2"}, b"{}"),
        request("POST", "/api/commands", {"Transfer-Encoding": "gzip"}, body),
        request("POST", "/api/commands", {"Transfer-Encoding": "chunked"}, b"g\r\n"),
        request("POST", "/api/commands", {"Transfer-Encoding": "chunked"}, b"f" * 17 + b"\r\n")])
    return chance.choice([
        Exchange(post(body, {"Connection": "close"}), 200, echo, True),
        Exchange(post(body, version="1.0"), 200, echo, True),
        Exchange(request("GET", "/", {"Cookie": "c" * 17000}), 431, b"16384", True),
        *[Exchange(malformed, 400, b"bad_request", True)] * 3])


class Conversation:
    def __init__(self, pond, seed, tls):
        self.chance = random.Random(seed)
        self.socket = pond.dial()
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_hostname="localhost")
        self.file = self.socket.makefile("rb")

    def send(self, data):
        for piece in split(self.chance, data, self.chance.choice([1, 3, 30])):
            self.socket.sendall(piece)
            time.sleep(self.chance.choice([0, 0, 0, 0.0002, 0.003]))

    def check(self, exchange):
        status, headers, body = read_response(self.file, exchange.sent.startswith(b"HEAD"))
        assert status == exchange.status and exchange.holds in body, (exchange.sent[:200], status, body[:200])
        assert (headers.get("connection") == "close") == exchange.closes, exchange.sent[:200]

    def check_closed(self):
        with contextlib.suppress(BrokenPipeError):  # Python answers TLS's goodbye, though it has half closed
            assert self.file.read(1) == b""

    def talk_http(self):
        chance = self.chance
        for _ in range(chance.randrange(4)):
            exchanges = [valid_exchange(chance) for _ in range(chance.choice([1, 1, 2, 5]))]
            self.send(b"".join(each.sent for each in exchanges))
            for exchange in exchanges:
                self.check(exchange)

    def end_by_half_closing(self):
        exchanges = [valid_exchange(self.chance) for _ in range(self.chance.choice([1, 3]))]
        self.send(b"".join(each.sent for each in exchanges))
        socket.socket.shutdown(self.socket, socket.SHUT_WR)  # beneath any TLS
        for exchange in exchanges:
            self.check(exchange)
        self.check_closed()

    def end_by_being_closed(self):
        first, last, unheard = valid_exchange(self.chance), last_exchange(self.chance), valid_exchange(self.chance)
        self.send(first.sent + last.sent + unheard.sent)
        self.check(first)
        self.check(last)
        self.check_closed()

    def vanish_within(self, data):
        with contextlib.suppress(ConnectionError, ssl.SSLEOFError):  # the server hangs up first on nonsense
            self.send(data[:self.chance.randrange(len(data)) + 1])
        if self.chance.random() < 0.5:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))  # a reset

    def end_by_vanishing(self):
        self.vanish_within(valid_exchange(self.chance).sent + request("GET", "/ws", HANDSHAKE) +
                           frame(TEXT, b'{"op": "subscribe"}'))

    def messages(self):
        """Frames to send, and what each reply must hold."""
        chance, sent, echoes = self.chance, b"", []
        for _ in range(chance.choice([1, 2, 6, 80])):
            body, echo = command(chance)
            body = body[:500]
            opcode, echo = (TEXT, echo) if chance.random() < 0.9 else (BINARY, b"not binary")
            pieces = split(chance, body, chance.choice([1, 4]))
            for index, piece in enumerate(pieces):
                sent += frame(0 if index else opcode, piece, 0x80 if index == len(pieces) - 1 else 0)
                if chance.random() < 0.1:
                    sent += frame(chance.choice([PING, PONG]), b"beat")
            echoes.append(echo)
        return sent, echoes

    def check_replies(self, echoes):
        for echo in echoes:
            while (answer := read_frame(self.file)) == (PONG, b"beat"):
                pass
            assert answer[0] == TEXT and echo in answer[1], (echo, answer)

    def end_as_websocket(self):
        chance = self.chance
        before, (early, echoes) = valid_exchange(chance), chance.choice([(b"", []), self.messages()])
        protocol = chance.choice([{}, {"Sec-WebSocket-Protocol": "chat, millpond"}])
        self.send(before.sent + request("GET", "/ws", {**HANDSHAKE, **protocol}) + early)
        self.check(before)
        status, headers, _ = read_response(self.file)
        assert status == 101 and headers["sec-websocket-accept"] == ACCEPT
        assert headers.get("sec-websocket-protocol") == ("millpond" if protocol else None)
        self.check_replies(echoes)
        for _ in range(chance.randrange(3)):
            sent, echoes = self.messages()
            self.send(sent)
            self.check_replies(echoes)
        chance.choice([self.close_websocket, self.break_websocket,
                       lambda: self.vanish_within(self.messages()[0] + chance.randbytes(20))])()

    def close_websocket(self):
        self.send(frame(CLOSE, struct.pack(">H", 1000)))
        while (answer := read_frame(self.file))[0] == PONG:
            pass
        assert answer == (CLOSE, struct.pack(">H", 1000))

    def break_websocket(self):
        """The server must hang up, with or without a Close frame, and carry out nothing more."""
        wrong = self.chance.choice([frame(3, b"x"), frame(11), frame(0, b"{}"), frame(TEXT, b"{}", 0xC0),
                                    frame(PING, b"x" * 200), frame(PING, b"x", 0)])
        try:
            self.socket.sendall(wrong + frame(TEXT, b'{"op": "ping"}'))
            while self.file.peek(1) and (answer := read_frame(self.file))[0] != CLOSE:
                assert answer[0] == PONG, (wrong, answer)
        except (ConnectionError, ssl.SSLEOFError):
            pass

    def play(self):
        with self.socket, self.file:
            self.talk_http()
            self.chance.choice([self.end_by_half_closing, self.end_by_being_closed, self.end_by_vanishing,
                                self.end_as_websocket, self.end_as_websocket])()


def play(pond, seeds, tls=None):
    def one(seed):
        try:
            Conversation(pond, seed, tls).play()
        except Exception as fault:
            raise AssertionError(f"the conversation of seed {seed} failed") from fault
    with ThreadPoolExecutor(8) as pool:
        for _ in pool.map(one, seeds):
            pass


def main(count):
    with tempfile.TemporaryDirectory() as folder:
        cert, key = make_certificate(Path(folder))
        for flags, tls in ([], None), (["--tls-cert", cert, "--tls-key", key], ssl.create_default_context(cafile=cert)):
            with Server("--paused", "--grid", "192x108", *flags) as pond:
                play(pond, range(count), tls)
            print(f"{count} conversations passed, {'with' if tls else 'without'} TLS")


if __name__ == "__main__":
    main(int(sys.argv[1]))
