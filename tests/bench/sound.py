"""What sound costs, and how loud a crowd is."""
import tempfile
import time
from pathlib import Path

import numpy as np

from bench.tools import cpu_seconds, row
from support.programs import Process, Server
from support.sound import PulseAudio, decibels, only_pulse, render, walkers

RAIN = {"op": "rain", "rate": 1000}
PLAIN = {"op": "look", "style": "heights"}
SECONDS = 15


def costs(server, folder):
    """Of two viewers at once, with sound and without, in cores."""
    flags = server.url, "--video", "/dev/null", "--window", "64x36", "--quality", "lowest"
    with Process("pond-viewer", *flags, "--sound", env=only_pulse(folder)) as loud, \
            Process("pond-viewer", *flags) as silent:
        loud.wait_for_log("playing sound")
        time.sleep(3)
        before = np.array([cpu_seconds(loud), cpu_seconds(silent)])
        time.sleep(SECONDS)
        return ([cpu_seconds(loud), cpu_seconds(silent)] - before) / SECONDS


def sound():
    with Server("--paused", "--grid", "384x216") as server:
        server.do(PLAIN)
        one, crowd = render(server, walkers(1, 10), 10), render(server, [*walkers(20, 10), RAIN], 10)
    louder = decibels(crowd) - decibels(one)
    yield row("Twenty people in 1,000 drops a second",
              f"{louder:.1f} dB louder, with peaks of {np.abs(crowd).max():.2f}",
              f"One person: {decibels(one):.0f} dB of full scale", "12 dB, and under 1", louder <= 12)
    with tempfile.TemporaryDirectory() as folder, PulseAudio(Path(folder)) as pulse, \
            Server("--grid", "192x108") as server:
        server.do(PLAIN, RAIN)
        server.do(*walkers(20, SECONDS + 10))
        loud, silent = costs(server, folder)
        assert decibels(pulse.heard()[-48000:]) > -50
    yield row("Playing that, in pond-viewer", f"{loud - silent:.1%} of a core", f"The rest of it: {silent:.1%}", "3%",
              loud - silent < 0.03)
