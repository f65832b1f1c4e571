"""The sound of a script, as pond-viewer writes it, and measures of that."""
import json
import tempfile
import wave
from pathlib import Path

import numpy as np

from support.programs import Process

RATE = 48000


def read_wav(path):
    with wave.open(str(path)) as file:
        assert (file.getnchannels(), file.getsampwidth(), file.getframerate()) == (2, 2, RATE)
        return np.frombuffer(file.readframes(file.getnframes()), "<i2").reshape(-1, 2) / 32767


def render(server, commands, seconds, *arguments):
    """Its samples, left and right. The film's pictures are few and tiny."""
    with tempfile.TemporaryDirectory() as folder:
        script, sound = Path(folder, "script.json"), Path(folder, "sound.wav")
        script.write_text(json.dumps([*commands, {"op": "wait", "at": seconds}]))
        with Process("pond-viewer", server.url, "--script", script, "--video", "/dev/null", "--sound-file", sound,
                     "--window", "64x36", "--quality", "lowest", "--fps", 5, "--seconds", seconds,
                     *arguments) as viewer:
            assert viewer.process.wait(120) == 0, viewer.log()
        return read_wav(sound)


def decibels(samples):
    return 10 * np.log10(np.mean(samples ** 2) + 1e-20)


def centroid(samples):
    """Hertz."""
    power = np.abs(np.fft.rfft(samples.sum(axis=1))) ** 2
    return power @ np.fft.rfftfreq(len(samples), 1 / RATE) / power.sum()


def walkers(count, seconds):
    """Each crosses the middle 3 m of a 4 m pond and comes back, at 1.2 m/s."""
    return [{"op": "stroke", "body": "person", "duration": 2.5, "at": 2.5 * lap + 0.1 * (number % 5),
             "points": [[x, 0.15 + 0.7 * (number + 0.5) / count] for x in (0.125, 0.875)[::(-1) ** (lap + number)]]}
            for number in range(count) for lap in range(int(seconds / 2.5))]
