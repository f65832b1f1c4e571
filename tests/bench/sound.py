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
    """Of three viewers at once, in cores: one that plays sound, one that writes it, and one with none."""
    flags = server.url, "--video", "/dev/null", "--window", "64x36", "--quality", "lowest"
    with Process("pond-viewer", *flags, "--sound", env=only_pulse(folder)) as loud, \
            Process("pond-viewer", *flags, "--sound-file", Path(folder, "sound.wav")) as writing, \
            Process("pond-viewer", *flags) as silent:
        loud.wait_for_log("playing sound")
        time.sleep(3)
        viewers = loud, writing, silent
        before = np.array([cpu_seconds(viewer) for viewer in viewers])
        time.sleep(SECONDS)
        return ([cpu_seconds(viewer) for viewer in viewers] - before) / SECONDS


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
        loud, writing, silent = costs(server, folder)
        assert decibels(pulse.heard()[-48000:]) > -50
    for what, cost in ("Writing that to a file", writing - silent), ("Playing it through PulseAudio", loud - silent):
        yield row(what, f"{cost:.1%} of a core", f"The viewer with no sound: {silent:.1%}", "3%", cost < 0.03)
