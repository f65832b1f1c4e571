"""The sound of a script, as pond-viewer writes it, measures of that, and a real sound server."""
import json
import os
import subprocess
import tempfile
import wave
from pathlib import Path

import numpy as np

from support.programs import PATIENCE, Process, Stoppable, wait_for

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


def only_pulse(folder):
    """An environment in which the only sound server is one in this folder."""
    return {"PULSE_SERVER": f"unix:{folder}/sound", "SDL_AUDIODRIVER": "pulseaudio", "XDG_RUNTIME_DIR": str(folder),
            "HOME": str(folder)}


class PulseAudio(Stoppable):
    """With a null sink, all of which it records."""

    def __init__(self, folder):
        self.env = {"PATH": os.environ["PATH"], **only_pulse(folder)}
        self.server = subprocess.Popen(
            ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--log-level=error",
             "-L", f"module-native-protocol-unix socket={folder}/sound auth-anonymous=1",
             "-L", f"module-null-sink rate={RATE} norewinds=1"], env=self.env, stderr=subprocess.DEVNULL)
        try:
            wait_for(lambda: subprocess.run(["pactl", "info"], env=self.env, capture_output=True).returncode == 0,
                     "PulseAudio")
        except AssertionError:
            self.server.kill()
            raise
        self.file = tempfile.NamedTemporaryFile()
        self.recorder = subprocess.Popen(["parec", "-d", "null.monitor", "--format=float32le", f"--rate={RATE}",
                                          "--latency-msec=10"], env=self.env, stdout=self.file,
                                         stderr=subprocess.DEVNULL)

    def heard(self):
        data = Path(self.file.name).read_bytes()
        return np.frombuffer(data[:len(data) // 8 * 8], "<f4").reshape(-1, 2)

    def stop(self):
        for process in self.recorder, self.server:
            process.kill()
            process.wait(PATIENCE)
