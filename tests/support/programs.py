"""Runs Millpond's programs, on loopback only, and stops each by its own process id."""
import http.client
import io
import json
import os
import re
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import websocket

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("MILLPOND_BIN", ROOT / "build/bin"))
# The sanitizers hold on to freed memory, and slow a long run of the default pond several times.
RELEASE_SERVER = ROOT / "build/bin/pond-server"
FIRST_RELEASE, SECOND_RELEASE = RELEASES = [ROOT / "build/releases" / commit for commit in ("1166137", "829e8f1")]
SCENES = ROOT / "docs/scenes"
SAMPLES = ROOT / "tests/samples"
SERVERS = ROOT / "build/servers"
FAKETIME = str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")))
SCRATCH = tempfile.TemporaryDirectory(prefix="millpond-")
NO_EGL = {"__EGL_VENDOR_LIBRARY_FILENAMES": "/dev/null"}
PATIENCE = 30  # seconds; only a failing test waits this long


def environment(**extra):
    base = {key: value for key,
            value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY", "MILLPOND_TOKEN")}
    return {
        **base,
        "XDG_STATE_HOME": SCRATCH.name,
        "ASAN_OPTIONS": "exitcode=99:intercept_tls_get_addr=0:quarantine_size_mb=32:malloc_context_size=10",
        "LSAN_OPTIONS": "print_suppressions=0",
        "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
        **extra,
    }


def wait_for(check, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := check()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


def holds(now, then):
    """Whether `now` has all that `then` has. It may have more keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def faked_wall_clock(offset):
    """An environment in which the time of day is shifted by what this file says."""
    return {"LD_PRELOAD": FAKETIME, "FAKETIME_TIMESTAMP_FILE": str(offset), "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1", "FAKETIME_FORCE_MONOTONIC_FIX": "0"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def run(program, *arguments, env=None, **options):
    """The time limit only ends a hang. With no GPU, a film or a large picture can take a minute on a busy machine."""
    return subprocess.run([BIN / program, *map(str, arguments)], capture_output=True, text=True,
                          timeout=5 * PATIENCE, env=environment(**(env or {})), **options)


class Stoppable:
    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


class Process(Stoppable):
    """A program in the background. Stopping it checks that it left cleanly, sanitizers included."""

    def __init__(self, program, *arguments, env=None, emulator=(), **options):
        self.output = tempfile.NamedTemporaryFile(prefix="millpond-log-")
        self.process = subprocess.Popen([*emulator, BIN / program, *map(str, arguments)], stderr=self.output,
                                        env=environment(**(env or {})), **options)

    def log(self):
        return Path(self.output.name).read_text(errors="replace")

    def wait_for_log(self, pattern):
        def check():
            ended = self.process.poll() is not None
            found = re.search(pattern, self.log())
            assert found or not ended, f"it ended without saying {pattern!r}:\n{self.log()}"
            return found
        return wait_for(check, pattern)

    def memory(self):
        """Resident bytes."""
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    def descriptors(self):
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def wait(self):
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.kill()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        if self.process.returncode is None:
            self.process.terminate()
            assert self.wait() == 0 and "exiting anyway" not in self.log(), self.log()


class Server(Process):
    """It has the `cpu` solver, which is the quicker, unless told otherwise. With None, it gets no such flag."""

    def __init__(self, *arguments, port=0, program="pond-server", solver="cpu", **options):
        flags = ["--solver", solver] if solver and "--edge" not in arguments else []
        super().__init__(program, "--port", port, *flags, *arguments, **options)
        self.port = int(self.wait_for_log(r"listening on https?://\S+:(\d+)/")[1])
        self.url = f"127.0.0.1:{self.port}"
        self.headers = {}

    def token(self, role="control"):
        return Path(re.search(f"{role} role needs the token in (.+)", self.log())[1]).read_text().strip()

    def become_operator(self):
        self.headers = {"Authorization": f"Bearer {self.token()}"}
        return self

    def metric(self, name):
        return float(re.search(f"^millpond_{re.escape(name)} (.+)", self.request("GET", "/metrics")[1].decode(),
                               re.M)[1])

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path, body, self.headers if headers is None else headers)
            response = connection.getresponse()
            return response.status, response.read()
        finally:
            connection.close()

    def post(self, body):
        status, reply = self.request("POST", "/api/commands", body if isinstance(body, bytes) else json.dumps(body))
        return status, json.loads(reply)

    def do(self, *commands):
        status, reply = self.post(commands)
        assert status == 200 and reply["ok"], reply
        return reply

    def step(self, ticks):
        return self.do({"op": "step", "ticks": ticks})["tick"]

    def status(self):
        return self.do({"op": "status"})

    def bodies(self):
        return self.do({"op": "bodies"})["list"]

    def state(self):
        return json.loads(self.request("GET", "/api/state")[1])

    def heights(self, layer="ripple"):
        status, body = self.request("GET", f"/api/heights.npy?layer={layer}")
        assert status == 200, body
        return np.load(io.BytesIO(body))

    def ctl(self, *arguments, **options):
        return run("pondctl", "--url", self.url, *arguments, **options)

    def background_ctl(self, *arguments, **options):
        return Process("pondctl", "--url", self.url, *arguments, **options)

    def commands(self):
        return self.state()["scene"]["commands"]

    def dial(self, source="127.0.0.1"):
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE, (source, 0))

    def connect(self, source=None, **options):
        return Connection(self.url, **options, **({"socket": self.dial(source)} if source else {}))


class OldServer(Server):
    def __init__(self, *arguments, release=FIRST_RELEASE):
        super().__init__(*arguments, program=release / "bin/pond-server", solver=None)

    def stop(self):
        self.kill()  # with libwebsockets 4.3, it may not stop by itself


class Connection:
    """A WebSocket through Debian's python3-websocket. What comes unasked gathers in `frames` and `events`."""

    def __init__(self, url, **options):
        self.socket = websocket.create_connection(f"ws://{url}/ws", timeout=PATIENCE, skip_utf8_validation=True,
                                                  http_no_proxy=["127.0.0.1"], **options)
        self.frames, self.events = [], []

    def receive(self):
        opcode, data = self.socket.recv_data(control_frame=True)
        if opcode == websocket.ABNF.OPCODE_PING:  # which comes every 20 s, so the socket would never time out
            opcode, data = self.socket.recv_data(control_frame=True)
            assert opcode != websocket.ABNF.OPCODE_PING, "nothing came but pings"
        assert opcode != websocket.ABNF.OPCODE_CLOSE, "the server closed the connection"
        if opcode != websocket.ABNF.OPCODE_TEXT:
            self.frames.append(data)
        elif "event" in (message := json.loads(data)):
            self.events.append(message)
        else:
            return message
        return None

    def reply(self):
        while (reply := self.receive()) is None:
            pass
        return reply

    def send(self, message):
        self.socket.send(message if isinstance(message, (str, bytes)) else json.dumps(message))

    def ask(self, message):
        self.send(message)
        return self.reply()

    def do(self, *commands):
        reply = self.ask(commands)
        assert reply["ok"], reply
        return reply

    def subscribe(self, **keys):
        """Returns the keyframe, which is then the only frame held."""
        self.do({"op": "subscribe", **keys})
        self.frames.clear()
        while not self.frames:
            self.receive()
        return self.frames[0]

    def listen(self):
        self.do({"op": "subscribe", "frames": False, "touches": True})
        return self

    def take_touches(self, count):
        while len(touches := [touch for event in self.events for touch in event["touches"]]) < count:
            self.receive()
        self.events.clear()
        return touches

    def take_frames(self):
        frames, self.frames = self.frames, []
        return frames

    def close(self):
        self.socket.close()
