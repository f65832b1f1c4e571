"""What keeps the viewer light: its own choice of quality, its processor time, and slides."""
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
from PIL import Image

from bench.tools import row
from support.pictures import data_url
from support.programs import ROOT, SCENES, SECOND_RELEASE, Server
from support.screen import Screen, Viewer

SIZE = 1280, 720
DRIZZLE = {"op": "rain", "rate": 2}
TURNS = 3


def frame_times(trace):
    return np.array([float(line.split()[0]) for line in trace])


def last_rate(screen, server, quality, seconds, program="pond-viewer"):
    """Frames a second in the last five of these seconds, and the viewer's log."""
    with tempfile.NamedTemporaryFile() as trace:
        with Viewer(screen, server.url, SIZE, "--quality", quality, "--trace", trace.name, program=program) as viewer:
            time.sleep(seconds)
        times = frame_times(trace)
    return np.count_nonzero(times > times[-1] - 5) / 5, viewer.log()


def automatic(screen):
    released = build_released_viewer()
    with Server("--scene", SCENES / "garden-pond.json") as server:
        server.do(DRIZZLE)
        rate, log = last_rate(screen, server, "auto", 25)
        before, _ = last_rate(screen, server, "lowest", 12, released)
    pixels = float(re.search(r"with (\S+) million pixels", log)[1])
    return row("`auto`, after 20 s", f"{rate:.0f} frames a second, with {pixels} million pixels of water",
               f"Commit 829e8f1: {before:.0f}, with 0.14 million", "30, with 0.28 million",
               rate >= 30 and pixels >= 0.28, rate=rate, pixels=pixels, before=before)


def build_released_viewer():
    """Optimised, unlike the releases that the tests use."""
    folder = ROOT / "build/releases/829e8f1-viewer"
    parts = [f"-DMILLPOND_{part}=OFF" for part in ("SERVER", "CTL", "LIBRARY")]
    configure = ["cmake", "-S", SECOND_RELEASE / "source", "-B", folder, "-GNinja", *parts]
    for command in [ROOT / "tools/build", "--released"], configure, ["cmake", "--build", folder]:
        subprocess.run(command, check=True, capture_output=True)
    return folder / "bin/pond-viewer"


def thread_ms(viewer):
    pid = viewer.process.pid
    return int(Path(f"/proc/{pid}/task/{pid}/schedstat").read_text().split()[0]) / 1e6


def own_ms(screen, server, program):
    """Of the thread that decodes and draws, for one tick and its frame, with a driver that draws nothing."""
    with mock.patch.dict(os.environ, GALLIUM_NOOP="1"), Viewer(screen, server.url, SIZE, program=program) as viewer:
        time.sleep(2)
        start = thread_ms(viewer)
        for _ in range(240):
            server.step(1)
            time.sleep(0.014)
        return (thread_ms(viewer) - start) / 240


def processor(screen):
    programs = "pond-viewer", build_released_viewer()
    with Server("--paused", "--scene", SCENES / "garden-pond.json") as server:
        server.do(DRIZZLE, {"op": "step", "ticks": 200})
        now, before = np.median([[own_ms(screen, server, each) for each in programs] for _ in range(TURNS)], axis=0)
    return row("The viewer's own time for a frame at `low`", f"{now:.2f} ms: {now / before:.2f} times",
               f"Commit 829e8f1: {before:.2f} ms", "0.5 times", now <= 0.5 * before, now=now, before=before)


def photo(seed):
    colours = np.random.default_rng(seed).integers(0, 256, (144, 256, 3), np.uint8)
    return {"op": "look", "floor_picture": data_url(Image.fromarray(colours).resize((4096, 2304)), "jpeg")}


def slide(screen):
    photos = [photo(seed) for seed in range(1 + TURNS)]
    with Server("--scene", SCENES / "garden-pond.json") as server, tempfile.NamedTemporaryFile() as trace:
        server.do(DRIZZLE, photos[0])
        with Viewer(screen, server.url, SIZE, "--quality", "lowest", "--trace", trace.name):
            time.sleep(9)
            start = time.monotonic()
            for each in photos[1:]:
                server.do(each)
                time.sleep(4)
        times = frame_times(trace)
    during, before = (1000 * np.diff(times[chosen]).max()
                      for chosen in (times > start, (times > start - 5) & (times < start)))
    return row("The longest frame while three slides of 4096 × 2304 come, at `lowest`", f"{during:.0f} ms",
               f"Before them: {before:.0f} ms", during=during, before=before)


def tuning():
    with Screen() as screen:
        for part in automatic, processor, slide:
            yield part(screen)
