"""Measures regions, the overview, and how well real screens keep time."""
import contextlib
import itertools
import random
import tempfile
import time

import numpy as np

from bench.tools import GpuServer, cpu_seconds, row
from support import workloads
from support.decoder import Decoder
from support.relay import Relay
from support.screen import Screen, Viewer

SECONDS = 20


def region_megabits(region):
    with GpuServer("--paused") as server:
        return workloads.megabits(server.connect(), workloads.busy(), 1200, **({"region": region} if region else {}))


def without_finest(heights):
    """Leaves out waves of under three cells, which a grid cannot show as waves."""
    turns = np.hypot(*np.meshgrid(np.fft.rfftfreq(heights.shape[1]), np.fft.fftfreq(heights.shape[0])))
    return np.fft.irfft2(np.fft.rfft2(heights) * (turns <= 1 / 3))


def overview(model):
    with GpuServer("--paused", "--grid", "3072x1728", "--size", "16x9") as server:
        connection = server.connect()
        connection.do({"op": "set", "model": model})
        rate = workloads.megabits(connection, workloads.busy(), 300, overview=True, format=2)
        decoder = Decoder().apply(connection.subscribe(overview=True, format=2))
        means = server.heights().reshape(432, 4, 768, 4).mean(axis=(1, 3))
    errors = decoder.ripple() - means
    assert np.abs(errors).max() <= decoder.tolerance
    error = errors.std() / means.std()
    return row(f"The overview of a busy 3072 × 1728 pond, `{model}`",
               f"{rate:.2f} Mbit/s, within {1000 * decoder.tolerance:.2f} mm; rms error {error:.0%}",
               f"In waves of three cells or more: {without_finest(errors).std() / without_finest(means).std():.0%}",
               "2 Mbit/s and 25%", rate <= 2 and error < 0.25, megabits=rate, error=error)


def still_screen():
    with Screen() as screen, GpuServer() as server:
        server.do({"op": "wall", "rows": 2, "columns": 2})
        with Viewer(screen, server.url, (640, 360), "--screen", "1-1") as viewer:
            time.sleep(10)
            before = cpu_seconds(viewer)
            time.sleep(SECONDS)
            share = (cpu_seconds(viewer) - before) / SECONDS
    return row("A wall's still screen", f"{share:.2%} of a core", "", "Under 1%", share < 0.01, share=share)


def true_offset(server):
    """Our clock less the server's, by the quickest of many direct pings."""
    connection, samples = server.connect(), []
    for _ in range(300):
        sent, there = time.monotonic(), connection.do({"op": "ping"})["time"]
        samples.append((time.monotonic() - sent, sent - there))
    trip, offset = min(samples)
    return offset + trip / 2


def synchrony(server, nearest):
    """The 99th percentile of the clock's error in seconds, and the share of time that all are within a frame."""
    chance = random.Random(1)
    with contextlib.ExitStack() as stack:
        screen = stack.enter_context(Screen())
        server.do({"op": "wall", "rows": 2, "columns": 2}, {"op": "look", "style": "heights"}, {"op": "rain"},
                  {"op": "wave"})
        offset = true_offset(server)
        relay = stack.enter_context(Relay(nearest.port, delay=lambda: chance.uniform(0.01, 0.03)))
        files = [stack.enter_context(tempfile.NamedTemporaryFile()) for _ in range(4)]
        with contextlib.ExitStack() as viewers:
            for index, (file, name) in enumerate(zip(files, server.status()["screens"])):
                viewers.enter_context(Viewer(screen, relay.url, (128, 72), "--screen", name, "--trace", file.name,
                                             left=130 * index))
            start = time.monotonic() + 5
            time.sleep(5 + SECONDS)
        traces = [np.loadtxt(file.name).T for file in files]
    moments = np.arange(start, start + SECONDS, 0.001)
    shown = np.array([ticks[np.searchsorted(times, moments) - 1] for times, ticks, _ in traces])
    errors = itertools.chain.from_iterable(np.abs(times - there - offset)[times > start] for times, _, there in traces)
    return np.percentile([*errors], 99), np.mean(np.ptp(shown, axis=0) <= 1)


def walls():
    whole, quarter = region_megabits(None), region_megabits([[0, 0], [0.5, 0.5]])
    yield row("Bytes, a quarter of busy water", f"{quarter:.3f} Mbit/s", f"The whole: {whole:.3f} Mbit/s",
              megabits=quarter)
    yield from map(overview, ["wave", "water"])
    yield still_screen()
    with GpuServer("--grid", "192x108") as server:
        error, share = synchrony(server, server)
    yield row("Four screens' clocks", f"p99 error {1000 * error:.1f} ms", "", "2 ms", error < 0.002, seconds=error)
    yield row("All four within one frame", f"{share:.2%} of the time", "", "99%", share >= 0.99, share=share)
