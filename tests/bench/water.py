"""The `water` model and the stream's format 2."""
import itertools
import struct
import tempfile
import time

from bench.server import tick_ms
from bench.tools import GpuServer, inflated_file, kept_busy, row
from support import workloads
from support.programs import SCENES, run

WATER = {"op": "set", "model": "water"}
TICKS = 600


def rate(workload, *arguments, ticks=TICKS, **subscription):
    """Mbit/s, and then the size of a keyframe in KB."""
    with GpuServer("--paused", *arguments) as server:
        megabits = workloads.megabits(server.connect(), workload, ticks, **subscription)
        return megabits, len(server.connect().subscribe(**subscription)) / 1000


def under_water(workload):
    return itertools.chain([[WATER]], workload)


def decode_ms(*arguments, commands=()):
    with GpuServer("--paused", *arguments) as server, tempfile.NamedTemporaryFile() as file:
        connection, workload = server.connect(), workloads.busy()
        connection.do(*commands)
        workloads.play(connection, workload, workloads.WARM_UP_TICKS)
        connection.subscribe(format=2)
        workloads.play(connection, workload, 240)
        file.write(inflated_file(connection.frames))
        file.flush()
        return float(run("bench-decode", file.name).stdout.splitlines()[-1].split()[1])


def format_1_in_real_time():
    """What such a client gets, in frames and Mbit a second, and the pond's ticks a second meanwhile."""
    with GpuServer() as server:
        server.do(WATER)
        with kept_busy(server):
            connection = server.connect()
            connection.subscribe()
            start = time.monotonic()
            while time.monotonic() < start + 6:
                connection.receive()
    frames = connection.frames
    (first, began), (last, ended) = (struct.unpack_from("<QQ", frame, 16) for frame in (frames[1], frames[-1]))
    seconds = (ended - began) / 1e6
    return (len(frames) - 2) / seconds, sum(map(len, frames[2:])) * 8e-6 / seconds, (last - first) / seconds


def water():
    busy, keyframe = rate(under_water(workloads.busy()), format=2)
    yield row("Bytes, busy", f"{busy:.3f} Mbit/s", "", "0.1 Mbit/s", busy <= 0.1, megabits=busy)
    touches = rate(under_water(workloads.busy_touches()), format=2)[0]
    yield row("The same, fingers as `touch`", f"{touches:.3f} Mbit/s", megabits=touches)
    yield row("Joining busy water", f"{keyframe:.0f} KB", "", "400 KB", keyframe <= 400, kilobytes=keyframe)
    ours, plain = decode_ms(commands=[WATER]), decode_ms()
    yield row("Decode, busy", f"{ours:.2f} ms: {ours / plain:.1f} times as long", f"`wave`: {plain:.2f} ms",
              "At most 2 times", ours <= 2 * plain, water=ours, wave=plain)
    ours, plain = tick_ms(commands=[WATER])[0], tick_ms()[0]
    yield row("Whole tick, busy", f"{ours:.2f} ms: {1000 / 60 / ours:.1f} times faster than real time",
              f"`wave`: {plain:.2f} ms", water=ours, wave=plain)
    frames, megabits, ticks = format_1_in_real_time()
    yield row("A format 1 client, busy",
              f"{megabits:.0f} Mbit/s in {frames:.0f} frames a second; {ticks:.0f} ticks a second",
              "", "The pond keeps real time", ticks >= 59.5, megabits=megabits, frames=frames, ticks=ticks)


def scenes():
    for scene in sorted(SCENES.glob("*.json")):
        new, old = (rate(workloads.nothing(), "--scene", scene, ticks=ticks, format=version)[0]
                    for version, ticks in ((2, TICKS), (1, 60)))
        yield row(f"`{scene.stem}`", f"{new:.3f} Mbit/s", f"Format 1: {old:.3g} Mbit/s", "0.15 Mbit/s", new <= 0.15,
                  megabits=new, format_1=old)
