"""What the benchmarks share."""
import contextlib
import functools
import itertools
import json
import struct
import subprocess
import tempfile
import time
import zlib
from pathlib import Path

from support import workloads
from support.decoder import DEFLATED
from support.programs import Process, Server

# For bytes, since `cpu` leaves little to correct, and for the times of the GPU's path.
GpuServer = functools.partial(Server, solver="gpu")


def row(what, result, baseline="", target="", met=None, **figures):
    return {"what": what, "result": result, "baseline": baseline, "target": target,
            "met": None if met is None else bool(met), "figures": figures}


def write_script(file, workload, ticks):
    for tick, commands in enumerate(itertools.islice(workload, ticks)):
        file.write("".join(json.dumps({"at": tick / 60, **command}) + "\n" for command in commands).encode())
    file.flush()


@contextlib.contextmanager
def kept_busy(server):
    """Busy water in real time, from five seconds on."""
    with tempfile.NamedTemporaryFile() as file:
        write_script(file, workloads.busy(), 1200)
        with server.background_ctl("play", file.name, "--loop"):
            time.sleep(5)
            yield


def cpu_seconds(program):
    threads = Path(f"/proc/{program.process.pid}/task").glob("*/schedstat")
    return sum(int(path.read_text().split()[0]) for path in threads) / 1e9


@contextlib.contextmanager
def crowd(seconds, count, *servers):
    """Its body runs once all have joined. Calling what it yields waits, and gives the least and mean share of ticks."""
    with Process("bench-crowd", seconds, count, *(each.port for each in servers), stdout=subprocess.PIPE,
                 text=True) as viewers:
        assert viewers.process.stdout.readline() == "ready\n"
        yield lambda: [float(word) / (60 * seconds) for word in viewers.process.communicate()[0].split()]


def inflated_file(frames):
    """As bench-decode reads them."""
    plain = [frame[:5] + bytes([frame[5] & ~DEFLATED]) + frame[6:40] + zlib.decompress(frame[40:], -15)
             if frame[5] & DEFLATED else frame for frame in frames]
    return b"".join(struct.pack("<I", len(frame)) + frame for frame in plain)


def timed(*command):
    """Seconds, and peak resident bytes. A child of this process would count this one's memory as its own."""
    start = time.monotonic()
    result = subprocess.run(["time", "--format", "%M", *map(str, command)], capture_output=True, check=True)
    return time.monotonic() - start, int(result.stderr.split()[-1]) * 1024
