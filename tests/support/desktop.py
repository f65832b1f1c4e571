"""A real Xorg server with two monitors that can be switched off, and perhaps a window manager."""
import ctypes
import os
import re
import subprocess

from support.programs import PATIENCE, SCRATCH, wait_for
from support.touchscreen import TouchScreen

LEFT, RIGHT = (0, 0, 320, 200), (320, 0, 400, 240)
PLACES = {"DUMMY0": LEFT, "DUMMY1": RIGHT}


class Desktop(TouchScreen):
    def __init__(self, window_manager=None, has_dpms=False):
        super().__init__(has_dpms)
        self.manager = None
        self.env = {**os.environ, "DISPLAY": self.display, "HOME": SCRATCH.name}
        for output, (_, _, width, height) in PLACES.items():
            for rate in 60, 120:
                timings = [width, width + 8, width + 16, 500, height, height + 2, height + 4, 400]
                self.x("xrandr", "--newmode", f"{output}-{rate}", rate * 500 * 400 / 1e6, *timings)
                self.x("xrandr", "--addmode", output, f"{output}-{rate}")
            self.switch(output, True)
        if window_manager:
            self.manager = subprocess.Popen([window_manager], env=self.env, stderr=subprocess.DEVNULL,
                                            stdout=subprocess.DEVNULL)
            wait_for(lambda: "window id" in self.x("xprop", "-root", "_NET_SUPPORTING_WM_CHECK"), window_manager)

    def x(self, *command):
        return subprocess.run([*map(str, command)], env=self.env, check=True, capture_output=True, text=True,
                              timeout=PATIENCE).stdout

    def switch(self, output, on):
        how = ["--mode", f"{output}-60", "--pos", "%dx%d" % PLACES[output][:2]] if on else ["--off"]
        self.x("xrandr", "--output", output, *how)

    def modes(self):
        return re.findall(r"^ +(\S+) .*\*", self.x("xrandr"), re.M)

    def is_saving(self):
        x11, saver = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXss.so.1")
        x11.XOpenDisplay.restype = ctypes.c_void_p
        display = ctypes.c_void_p(x11.XOpenDisplay(self.display.encode()))
        info = (ctypes.c_int * 16)()  # a window of 64 bits, and then the state
        saver.XScreenSaverQueryInfo(display, ctypes.c_ulong(x11.XDefaultRootWindow(display)), info)
        x11.XCloseDisplay(display)
        return info[2] == 1

    def windows(self):
        """Where each of the viewer's windows is, in the order of their making; None for one that is hidden."""
        try:
            found = re.findall(r'(0x\w+) "Millpond"', self.x("xwininfo", "-root", "-tree"))
            details = [self.x("xwininfo", "-id", each) for each in sorted(found, key=lambda each: int(each, 16))]
        except subprocess.CalledProcessError:  # a window went while they were being listed
            return []
        return [tuple(map(int, re.findall(r"(?:Absolute upper-left .|Width|Height): +(-?\d+)", text)))
                if "IsViewable" in text else None for text in details]

    def stop(self):
        if self.manager:
            self.manager.terminate()
            self.manager.wait(PATIENCE)
        super().stop()
