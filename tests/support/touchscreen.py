"""A real Xorg server with a touch screen, by its `inputtest` driver."""
import os
import socket
import struct
import subprocess
import tempfile
from pathlib import Path

from support.programs import wait_for
from support.screen import Screen

SIZE = (800, 600)
BEGIN, UPDATE, END = 18, 19, 20  # as XInput numbers them
CONFIG = """
Section "ServerFlags"
    Option "AutoAddDevices" "off"
    Option "AutoAddGPU" "off"
EndSection
Section "Device"
    Identifier "card"
    Driver "dummy"
    VideoRam 16000
EndSection
Section "Screen"
    Identifier "screen"
    Device "card"
    DefaultDepth 24
    SubSection "Display"
        Depth 24
        Modes "800x600"
        Virtual 800 600
    EndSubSection
EndSection
Section "InputDevice"
    Identifier "touch"
    Driver "inputtest"
    Option "SocketPath" "%s"
    Option "DeviceType" "Touch"
EndSection
Section "ServerLayout"
    Identifier "layout"
    Screen "screen"
    InputDevice "touch"
EndSection
"""


class TouchScreen(Screen):
    def __init__(self, has_dpms=False):
        self.folder = tempfile.TemporaryDirectory()
        folder = Path(self.folder.name)
        (folder / "xorg.conf").write_text(CONFIG % (folder / "touch"))
        env = dict(os.environ)
        if has_dpms:
            env["LD_PRELOAD"] = str(folder / "dpms.so")
            subprocess.run(["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", Path(__file__).with_name("dummy_dpms.c"), "-o",
                            env["LD_PRELOAD"]], check=True)
        self.launch("/usr/lib/xorg/Xorg", "-config", "xorg.conf", "-logfile", "log", "-novtswitch", "-sharevts",
                    cwd=folder, env=env)
        self.driver = socket.socket(socket.AF_UNIX)
        wait_for(lambda: self.driver.connect_ex(str(folder / "touch")) == 0, "the touch driver")
        self.driver.sendall(struct.pack("IIHH", 12, 0, 1, 1))
        self.driver.recv(12)
        self.learn_display()

    def finger(self, number, phase, x, y):
        axes = [x / SIZE[0] * 0xffff, y / SIZE[1] * 0xffff, *[0] * 126]
        body = struct.pack("=IIIQ4x128d", number, phase, 0, 3, *axes)
        self.driver.sendall(struct.pack("II", 8 + len(body), 6) + body)

    def stop(self):
        super().stop()
        self.driver.close()
        self.folder.cleanup()
