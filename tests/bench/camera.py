"""What finding people in a camera's frames costs."""
import resource
import subprocess
import tempfile

import numpy as np

from bench.tools import row
from support.clips import clip
from support.programs import BIN, Server

SECONDS = 20


def walkers(time):
    return [(0.5 + 0.4 * np.sin(0.5 * time + n), 0.1 + 0.09 * n, 0.03) for n in range(10)] * (time > 2.5)


def children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def camera():
    for name, depth in ("8-bit infrared", False), ("16-bit depth", True):
        with Server("--paused", "--grid", "96x54") as server, tempfile.TemporaryFile() as file:
            file.writelines(clip(walkers, SECONDS, (640, 480), depth))
            file.seek(0)
            before = children_seconds()
            subprocess.run([BIN / "pondctl", "--url", server.url, "camera"], stdin=file,
                           capture_output=True, check=True)
            share = (children_seconds() - before) / SECONDS
            assert server.heights().any()
        yield row(f"`pondctl camera`, {name}", f"{share:.1%} of a core", "", "20%", share <= 0.2, share=share)
