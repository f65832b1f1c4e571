"""Kiosks on real desktops: monitors, window managers, screen savers and Wayland."""
import os
import shutil
import signal
import subprocess
import tempfile
import time

import pytest

from support import touchscreen
from support.desktop import LEFT, RIGHT, Desktop
from support.programs import BIN, PATIENCE, ROOT, Process, run, wait_for

PLAIN = {"op": "look", "style": "heights"}


@pytest.fixture
def kiosk(pond, keep):
    pond.do(PLAIN, {"op": "wall", "columns": 2})
    return lambda desktop, *arguments, **env: keep(Process("pond-viewer", pond.url, *arguments,
                                                           env={"DISPLAY": desktop.display, **env}))


@pytest.mark.parametrize("window_manager", [None, "openbox"])
def test_each_screen_keeps_to_its_monitor_as_they_come_and_go(keep, kiosk, window_manager):
    desktop = keep(Desktop(window_manager))

    def expect(*places):
        wait_for(lambda: desktop.windows() == list(places), f"windows at {places}")
    desktop.switch("DUMMY1", False)
    viewer = kiosk(desktop, "--screen", "1-1", "--screen", "1-2", "--fullscreen", "--kiosk")
    expect(LEFT, None)
    viewer.wait_for_log("waiting for monitor 2")
    desktop.switch("DUMMY1", True)
    expect(LEFT, RIGHT)
    desktop.x("xrandr", "--output", "DUMMY0", "--off", "--output", "DUMMY1", "--pos", "0x0")
    expect(None, (0, 0, *RIGHT[2:]))
    desktop.x("xrandr", "--output", "DUMMY0", "--mode", "DUMMY0-60", "--output", "DUMMY1", "--right-of", "DUMMY0")
    expect(LEFT, RIGHT)
    assert desktop.modes() == ["DUMMY0-60", "DUMMY1-60"]
    viewer.stop()
    for flags, places in [(["--monitor", 2], [RIGHT]),
                          (["--screen", "1-1", "--monitor", "DUMMY1", "--screen", "1-2", "--monitor", "DUMMY0"],
                           [RIGHT, LEFT])]:
        with kiosk(desktop, *flags):
            expect(*places)


def test_wrong_monitors_are_refused():
    assert "from 1 to 64" in run("pond-viewer", "--monitor", 0).stderr
    assert "for each --screen" in run("pond-viewer", "--monitor", "HDMI-1", "--screen", "a", "--screen", "b").stderr


def test_a_kiosk_keeps_the_screen_awake_unless_told_not_to(keep, kiosk, tmp_path):
    desktop = keep(Desktop())
    address = f"unix:path={tmp_path}/bus"
    keep(Process("/usr/bin/dbus-daemon", "--session", "--nofork", f"--address={address}"))
    wait_for((tmp_path / "bus").exists, "the bus")
    saver = keep(Process("/usr/bin/python3", ROOT / "tests/support/screen_saver.py",
                         env={"DBUS_SESSION_BUS_ADDRESS": address}))
    saver.wait_for_log("ready")
    with kiosk(desktop, "--kiosk", DBUS_SESSION_BUS_ADDRESS=address):
        saver.wait_for_log("inhibited by Millpond")
        desktop.x("xset", "s", "1", "s", "reset")
        time.sleep(2.5)
        assert not desktop.is_saving()
    wait_for(desktop.is_saving, "the screen saver")
    with kiosk(desktop, "--fullscreen", "--allow-sleep", DBUS_SESSION_BUS_ADDRESS=address):
        wait_for(lambda: desktop.windows() == [LEFT], "the window")
        desktop.x("xset", "s", "reset")
        wait_for(desktop.is_saving, "the screen saver")
    assert saver.log().count("inhibited") == 1


def test_touch_works_under_a_wayland_compositor(pond, keep):
    screen = keep(touchscreen.TouchScreen())
    pond.do(PLAIN)
    listener = pond.connect().listen()
    with tempfile.TemporaryDirectory() as folder:
        viewer = shutil.copy(BIN / "pond-viewer", folder)
        as_user = {}
        if os.geteuid() == 0:  # which cage refuses
            as_user = {"user": "nobody", "group": "nogroup", "extra_groups": []}
            shutil.chown(folder, "nobody")
        # cage shows its screen as a window of this X server, and takes its touches.
        env = {"PATH": os.defpath, "HOME": folder, "XDG_RUNTIME_DIR": folder, "DISPLAY": screen.display,
               "WLR_RENDERER": "pixman"}
        cage = subprocess.Popen(["cage", "--", viewer, pond.url, "--fullscreen", "--kiosk"], cwd=folder, env=env,
                                start_new_session=True, **as_user)
        try:
            def tap():
                for phase in touchscreen.BEGIN, touchscreen.END:
                    screen.finger(1, phase, 200, 200)
                return listener.do({"op": "ping"}) and listener.events
            wait_for(tap, "a touch")
            for number, x in (2, 300), (3, 600):
                screen.finger(number, touchscreen.BEGIN, x, 400)
            low = []
            while len(low) < 2:
                low += [touch for touch in listener.take_touches(1) if touch["y"] > 0.45]
            assert [touch["phase"] for touch in low] == ["down", "down"] and low[0]["x"] < 0.5 < low[1]["x"]
        finally:
            os.killpg(cage.pid, signal.SIGKILL)
            cage.wait(PATIENCE)


def test_the_autostart_script_runs_each_screen_and_restarts_it(pond, screen, tmp_path):
    pond.do(PLAIN)
    (tmp_path / "millpond").mkdir()
    for name in "left", "right":
        (tmp_path / f"millpond/{name}.conf").write_text(f'# a comment\nOPTIONS="{pond.url} --quality lowest"\n')
    env = {"DISPLAY": screen.display, "XDG_CONFIG_HOME": str(tmp_path), "PATH": f"{BIN}:{os.environ['PATH']}"}

    def names():
        return sorted(viewer["name"] for viewer in pond.do({"op": "viewers"})["list"])

    def viewers():
        return set(subprocess.run(["pgrep", "-x", "pond-viewer", "-s", str(script.process.pid)], capture_output=True,
                                  text=True).stdout.split())
    with Process(ROOT / "tools/package/millpond-kiosk", env=env, start_new_session=True) as script:
        wait_for(lambda: names() == ["left", "right"], "both screens")
        first = viewers()
        os.kill(int(min(first)), signal.SIGKILL)
        wait_for(lambda: len(viewers() - first) == 1 and names() == ["left", "right"], "the restart")
    wait_for(lambda: not viewers(), "their end")
