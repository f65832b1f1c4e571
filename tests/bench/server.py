"""The server's time and memory."""
import ctypes
import json
import random
import tempfile
import time

import numpy as np

from bench.tools import GpuServer, cpu_seconds, crowd, kept_busy, row, timed, write_script
from support import workloads
from support.programs import BIN, SCENES, Server, run, wait_for
from support.screen import Screen, Viewer, settled


def solver():
    ours, usual, copy = map(float, run("bench-solver").stdout.split())
    yield row("Solver step, 1024²",
              f"{ours:.2f} ms: {usual / ours:.1f} times faster, {copy / ours:.0%} of copying's speed",
              f"One cell to a texel: {usual:.1f} ms", "3.5 times", usual / ours >= 3.5, ours=ours, usual=usual,
              copy=copy)


def tick_ms(*arguments, commands=(), solver="gpu"):
    """The mean tick by the server's own count, the ticks that it did in a second, and its memory."""
    with Server(*arguments, solver=solver) as server:
        server.do(*commands)
        with kept_busy(server), crowd(8, 1, server) as result:
            first = [server.metric("tick_seconds_sum"), server.metric("tick_seconds_count")]
            time.sleep(7)
            spent, count = np.subtract([server.metric("tick_seconds_sum"), server.metric("tick_seconds_count")], first)
            return 1000 * spent / count, 60 * result()[0], server.memory()


def ticks():
    usual, _, memory = tick_ms()
    yield row("Whole tick, busy", f"{usual:.2f} ms: {1000 / 60 / usual:.1f} times faster", "Real time: 16.7 ms",
              ms=usual)
    large, rate, _ = tick_ms("--size", "8x4.5", "--grid", "1536x864")
    yield row("The same at 1536 × 864", f"{large:.1f} ms, {rate:.0f} ticks a second", "Real time", "Real time",
              rate >= 59.5, ms=large)
    huge, _, huge_memory = tick_ms("--size", f"{2432 / 192}x{1368 / 192}", "--grid", "2432x1368")
    yield row("Ten times the cells", f"{huge / usual:.1f} times the time, {huge_memory / memory:.1f} times the memory",
              "The default grid", "At most 10 times",
              max(huge / usual, huge_memory / memory) <= 2432 * 1368 / (768 * 432),
              ms=[usual, large, huge], cells=[768 * 432, 1536 * 864, 2432 * 1368])


def scripts():
    costs = []
    for minutes in 1, 10:
        with tempfile.NamedTemporaryFile() as file:
            write_script(file, workloads.busy(), 3600 * minutes)
            costs.append(np.min([timed(BIN / "pondctl", "check", file.name) for _ in range(3)], axis=0))
    slower, larger = costs[1] / costs[0]
    yield row("Reading and checking ten times the script",
              f"{slower:.1f} times the time, {larger:.1f} times the memory",
              f"A busy minute: {1000 * costs[0][0]:.0f} ms", "At most 10 times", max(slower, larger) <= 10)


class Watcher:
    """A client that decodes, through libmillpond."""

    def __init__(self, url):
        self.library = ctypes.CDLL(str(BIN.parent / "protocol/libmillpond.so"))
        self.library.millpond_connect.restype = ctypes.c_void_p
        self.library.millpond_ripples.restype = ctypes.POINTER(ctypes.c_float)
        self.pond = ctypes.c_void_p(self.library.millpond_connect(url.encode(), None, None))
        self.library.millpond_send(self.pond, b'{"op": "subscribe", "format": 2}')

    def height(self, x, y, milliseconds=100):
        columns, rows = ctypes.c_int(), ctypes.c_int()
        self.library.millpond_wait(self.pond, milliseconds)
        heights = self.library.millpond_ripples(self.pond, *map(ctypes.byref, (columns, rows, ctypes.c_uint64())))
        return heights[int(y * rows.value) * columns.value + int(x * columns.value)] if heights else 0


def touch_delays(touched, watched, count=300):
    """Milliseconds from sending a touch, at a random moment, to its showing in another client's heights."""
    chance, toucher, watcher, delays = random.Random(1), touched.connect(), Watcher(watched.url), []
    while len(delays) < count:
        x, y = chance.uniform(0.2, 0.7), chance.uniform(0.2, 0.7)  # clear of the default scene's rocks and bank
        for _ in range(3):
            before = watcher.height(x, y)
        time.sleep(chance.uniform(0, 1 / 60))
        sent = time.monotonic()
        toucher.send(json.dumps({"op": "touch", "phase": "down", "x": x, "y": y, "depth": 0.02}))
        while watcher.height(x, y) > before - 0.008 and time.monotonic() < sent + 1:
            pass
        delays.append(1000 * (time.monotonic() - sent))
        toucher.reply()
    watcher.library.millpond_close(watcher.pond)
    return delays


def latency():
    garden = "--scene", SCENES / "garden-pond.json"
    for name, arguments, solver, most in [("Touch to another client's decoded frame", [], "gpu", 2000 / 60),
                                          ("The same in the default scene", garden, "gpu", 2000 / 60),
                                          ("Touch to another client, the default scene, `cpu`", garden, "cpu", 22)]:
        with Server(*arguments, solver=solver) as server, kept_busy(server):
            median, worst = np.percentile(touch_delays(server, server), [50, 99])
        yield row(name, f"p99 {worst:.0f} ms, median {median:.0f} ms", "One tick: 16.7 ms", f"p99 {most:.0f} ms",
                  worst <= most, median=median, p99=worst)


def fan_out():
    found = {}
    for count in 1, 1000:
        with GpuServer() as server, kept_busy(server), crowd(15, count, server) as result:
            spent = cpu_seconds(server)
            time.sleep(14)
            found[count] = (cpu_seconds(server) - spent) / 14, server.memory(), min(result()[0], 1)
    cpu, memory, share = found[1000]
    each = (memory - found[1][1]) / 999e3
    yield row("1,000 viewers, busy", f"The worst gets {share:.1%} of frames; {each:.0f} KB each, {cpu:.2f} cores",
              f"One viewer: {found[1][0]:.2f} cores", "99%, under 64 KB", share >= 0.99 and each < 64, cores=cpu,
              kilobytes=each)


def rest():
    with GpuServer() as server, Screen() as screen, tempfile.NamedTemporaryFile() as trace:
        with Viewer(screen, server.url, (320, 180), "--trace", trace.name) as viewer:
            settled(viewer)
            with crowd(10, 20, server) as result:
                began, spent = time.monotonic(), cpu_seconds(server)
                result()
                share = (cpu_seconds(server) - spent) / (time.monotonic() - began)
        drawn = sum(float(line.split()[0]) > began for line in trace)
    yield row("At rest, 21 viewers", f"{share:.2%} of a core; the viewer drew {drawn} frames in 10 s", "",
              "Under 1%; none",
              share < 0.01 and not drawn, cores=share)


def restart():
    with GpuServer() as first, Screen() as screen, Viewer(screen, first.url, (320, 180)) as viewer:
        wait_for(lambda: first.status()["viewers"], "the viewer")
        first.kill()
        viewer.wait_for_log("waiting for it")
        with GpuServer(port=first.port) as server:
            began = time.monotonic()
            wait_for(lambda: server.metric("keyframes_total"), "the viewer")
            seconds = time.monotonic() - began
    yield row("A viewer's return after a restart", f"{seconds:.1f} s", "", "Within 3 s", seconds <= 3, seconds=seconds)
