"""The native viewer's pictures: its screenshots, and its window on a real X server, with a pointer and keyboard."""
import os
import subprocess
import tempfile

import numpy as np
from PIL import Image, ImageGrab

from support.programs import PATIENCE, Process, Stoppable, run, wait_for


def screenshot(server, size, *arguments, env=None):
    """The viewer's own --screenshot, which needs no display, as floats from 0 to 255."""
    with tempfile.NamedTemporaryFile(suffix=".png") as file:
        result = run("pond-viewer", server.url, "--window", "%dx%d" % size, "--screenshot", file.name, *arguments,
                     env=env)
        assert result.returncode == 0, result.stderr
        return np.asarray(Image.open(file.name), float)


class Screen(Stoppable):
    def __init__(self, size="1400x900"):
        self.launch("Xvfb", "-screen", "0", f"{size}x24")
        self.learn_display()

    def launch(self, *command, **options):
        self.reading, writing = os.pipe()
        self.process = subprocess.Popen([*command, "-displayfd", str(writing), "-nolisten", "tcp", "-noreset"],
                                        pass_fds=[writing], stderr=subprocess.DEVNULL, **options)
        os.close(writing)

    def learn_display(self):
        with os.fdopen(self.reading) as pipe:
            self.display = ":" + pipe.readline().strip()
        assert self.display != ":", "the X server did not start"

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env={**os.environ, "DISPLAY": self.display},
                              check=True, capture_output=True, text=True, timeout=PATIENCE).stdout

    def stop(self):
        self.process.terminate()
        self.process.wait(PATIENCE)


class Viewer(Process):
    def __init__(self, screen, url, size, *arguments, left=0, program="pond-viewer"):
        super().__init__(program, url, "--window", "%dx%d" % size, "--quality", "low", *arguments,
                         env={"DISPLAY": screen.display})
        self.screen, self.size, self.left = screen, size, left
        self.wait_for_log("drawing on")
        self.find_window()

    def find_window(self):
        self.window = self.screen.xdotool("search", "--sync", "--onlyvisible", "--pid", self.process.pid).split()[0]
        self.screen.xdotool("windowmove", "--sync", self.window, self.left, 0)

    def pixels(self):
        box = (self.left, 0, self.left + self.size[0], self.size[1])
        return np.asarray(ImageGrab.grab(box, xdisplay=self.screen.display).convert("RGB"), float)

    def drag(self, *points, button=1):
        moves = [word for x, y in points for word in ("mousemove", self.left + x, y)]
        self.screen.xdotool(*moves[:3], "mousedown", button, *moves[3:], "mouseup", button)

    def press(self, *keys):
        self.screen.xdotool("windowfocus", "--sync", self.window, "key", *keys)


def difference(a, b):
    return np.abs(a - b).max(axis=2)


def settled(viewer, looks=15):
    """The picture, once it is no longer blank or changing. A blank one has a colour, and may have a notice below."""
    seen = []

    def check():
        seen.append(viewer.pixels())
        last = seen[-1]
        drawn = (last[:len(last) // 2] != last[0, 0]).any()
        return len(seen) > looks and drawn and all(np.array_equal(last, other) for other in seen[-looks:])
    wait_for(check, "a steady picture")
    return seen[-1]


def changed_near(viewer, before, x, y):
    return difference(viewer.pixels(), before)[y - 6:y + 6, x - 6:x + 6].max() > 8
