"""Bytes and decoding, beside other ways to send the same water."""
import itertools
import subprocess
import tempfile
import time

import numpy as np
import zstandard

from bench.browser import decode_ms
from bench.tools import GpuServer, inflated_file, row
from support import workloads
from support.programs import SCENES, run
from support.screen import screenshot

TICKS = 1200
SAMPLE_TICKS = 120  # for the baselines, which are slow to gather
STEP = 4e-5  # metres: rounding to this keeps the stream's bound


def unseen():
    """Nothing was tuned on this: a line source through two slits, in shallows and rain, with absorbing edges."""
    return itertools.chain([[{"op": "set", "edges": "absorb", "speed": 0.55},
                             {"op": "rain", "rate": 40, "variety": 0.8},
                             {"op": "source", "x": 0.05, "y": 0, "y2": 1, "frequency": 5},
                             {"op": "obstacle", "x": 0.7, "radius": 0.6, "speed_factor": 0.55},
                             *({"op": "obstacle", "x": 0.3, "y": y, "width": 0.04, "height": h} for y,
                               h in [(0.2, 0.9), (0.5, 0.25), (0.8, 0.9)])]],
                           workloads.busy_touches())


def rate(workload):
    with GpuServer("--paused") as server:
        return workloads.megabits(server.connect(), workload, TICKS), len(server.connect().subscribe()) / 1000


def video_megabits(pictures, pixel_format, *codec):
    """Without the first picture, as the stream is without its keyframe."""
    rows, columns = pictures[0].shape[:2]
    listing = subprocess.run(["ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", pixel_format, "-s",
                              f"{columns}x{rows}", "-r", "60",
                              "-i", "-", *codec, "-f", "framecrc", "-"],
                             input=b"".join(each.tobytes() for each in pictures),
                             capture_output=True, check=True).stdout.decode()
    sizes = [int(line.split(",")[4]) for line in listing.splitlines() if not line.startswith("#")]
    return np.mean(sizes[1:]) * 480 / 1e6


def gather(workload):
    """The heights of each tick in steps, and the frames that carry the same."""
    with GpuServer("--paused") as server:
        connection = server.connect()
        workloads.play(connection, workload, workloads.WARM_UP_TICKS)
        connection.subscribe()
        levels = [workloads.play(connection, workload, 1) or np.rint(server.heights() / STEP).astype(np.int16)
                  for _ in range(SAMPLE_TICKS)]
        return levels, connection.frames, server.status()["tick"]


def zstd_deltas(levels):
    return [zstandard.compress((now - before).tobytes(), 3) for before, now in zip(levels, levels[1:])]


def megabits_of(frames):
    return np.mean([*map(len, frames)]) * 480 / 1e6


def rendered():
    with GpuServer("--paused", "--scene", SCENES / "garden-pond.json") as server:
        connection, workload = server.connect(), workloads.busy()
        workloads.play(connection, workload, workloads.WARM_UP_TICKS)
        return [workloads.play(connection, workload, 1) or
                screenshot(server, (1280, 720), "--quality", "medium").astype(np.uint8)
                for _ in range(30)]


def size():
    busy, keyframe = rate(workloads.busy())
    levels = gather(workloads.busy())[0]
    zstd = megabits_of(zstd_deltas(levels))
    yield row("Bytes, busy", f"{busy:.3f} Mbit/s: {zstd / busy:.0f} times fewer",
              f"int16 deltas + zstd: {zstd:.0f} Mbit/s",
              "200 times", zstd / busy >= 200, megabits=busy, zstd=zstd)
    shifted = [(each + 512).clip(0, 1023).astype("<u2") for each in levels]
    live = "-c:v", "libx264", "-preset", "veryfast", "-tune", "zerolatency"
    for name, codec in [("FFV1 on the heights", ("-c:v", "ffv1", "-coder", "1", "-context", "1")),
                        ("x264 on the heights, lossless", (*live, "-qp", "0"))]:
        other = video_megabits(shifted, "gray10le", *codec)
        yield row("The same", f"{other / busy:.0f} times fewer", f"{name}: {other:.0f} Mbit/s", megabits=other,
                  name=name)
    with GpuServer("--paused", "--scene", SCENES / "garden-pond.json") as server:
        garden = workloads.megabits(server.connect(), workloads.busy(), 600, format=2)
    name = "x264 on its 1280 × 720 picture, CRF 23"
    other = video_megabits(rendered(), "rgb24", *live, "-crf", "23", "-pix_fmt", "yuv420p")
    yield row("Bytes, the default scene, busy", f"{garden:.3f} Mbit/s: {other / garden:.0f} times fewer",
              f"{name}: {other:.1f} Mbit/s", megabits=other, name="x264 on the default scene", garden=garden)
    other, zstd = rate(unseen())[0], megabits_of(zstd_deltas(gather(unseen())[0]))
    yield row("Bytes, water not tuned on", f"{other:.3f} Mbit/s: {zstd / other:.0f} times fewer",
              f"int16 deltas + zstd: {zstd:.0f} Mbit/s", megabits=other)
    for name, limit, workload in [
            ("at rest", 0, workloads.nothing()), ("calm", 0.2, workloads.calm()),
            ("busy, fingers as `touch`", 2, workloads.busy_touches()),
            ("busy, with three rocks", 2.2, itertools.chain([workloads.ROCKS], workloads.busy()))]:
        other = rate(workload)[0]
        yield row(f"Bytes, {name}", f"{other:.3f} Mbit/s", "", f"{limit} Mbit/s", other <= limit, megabits=other)
    yield row("Joining busy water", f"{keyframe:.0f} KB", "", "350 KB", keyframe <= 350, kilobytes=keyframe)


def decoding():
    levels, frames, last_tick = gather(workloads.busy())
    with tempfile.NamedTemporaryFile() as file:
        file.write(inflated_file(frames))
        file.flush()
        kernels = [line.split() for line in run("bench-decode", file.name).stdout.splitlines()]
    assert len({digest for _, _, digest in kernels}) == 1, "the kernels differ"
    deltas, heights, start = zstd_deltas(levels), levels[0].ravel().copy(), time.monotonic()
    for delta in deltas:
        heights += np.frombuffer(zstandard.decompress(delta), np.int16)
    zstd, scalar, best = (time.monotonic() - start) * 1000 / len(deltas), float(kernels[0][1]), float(kernels[-1][1])
    yield row("Decode, busy", f"{best:.2f} ms with {kernels[-1][0].upper()}: {scalar / best:.1f} times faster",
              f"Scalar: {scalar:.2f} ms; zstd deltas: {zstd:.2f} ms", "4 times the scalar", scalar / best >= 4,
              zstd=zstd, **{name: float(ms) for name, ms, _ in kernels})
    (keyframe, simd), (_, plain) = decode_ms(frames, last_tick, True), decode_ms(frames, last_tick, False)
    yield row("The same in Chromium", f"{simd:.2f} ms: {plain / simd:.1f} times faster; a keyframe {keyframe:.0f} ms",
              f"Without SIMD: {plain:.2f} ms", "4 times", plain / simd >= 4, simd=simd, plain=plain)
